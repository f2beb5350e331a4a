"""The diaphragm as a line in (r, z), and the plug's face that follows it."""
