"""Fitting a study's motor to `system.measured_zma`."""
