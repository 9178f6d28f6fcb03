"""The editable tables of products, suppliers and categories."""
