"""Sheets laid out on pages, for the preview, the printer and PDF."""
