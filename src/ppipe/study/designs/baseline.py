"""Straight channels, not optimized."""

from ppipe.study.designs.base import Design, Rating

DESIGN = Design("Baseline", Rating.START)
