"""Dialogs about suppliers: who they are, what they ask, and getting orders to them."""
