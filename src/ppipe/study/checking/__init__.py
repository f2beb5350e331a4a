"""What makes a study impossible or unwise, found before any work."""
