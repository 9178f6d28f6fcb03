"""The open shop: what is known of it, and the only code in the window that reads or writes its file."""
