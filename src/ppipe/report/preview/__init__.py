"""One sheet that shows a study before it runs."""
