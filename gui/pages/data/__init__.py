"""What the shop file holds: imports, the calendar and backups."""
