"""A motor's values from a measured impedance."""
