"""A horn whose area grows by the same factor in each step along its axis."""

from ppipe.attached import webster
from ppipe.attached.horn import walls
from ppipe.study.loads.flare import flared

LOAD = flared(walls.exponential, webster.exponential)
