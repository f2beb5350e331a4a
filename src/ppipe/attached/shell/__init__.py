"""The diaphragm as an elastic shell of revolution."""
