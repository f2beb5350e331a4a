"""Radial plugs whose fins have one spline surface as their flank."""
