"""A round horn in an infinite baffle, solved as a sound field."""
