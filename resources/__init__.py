"""Files shipped with the app: icons, the guide and the table of column names."""
