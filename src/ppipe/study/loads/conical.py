"""A horn with a straight wall."""

from ppipe.attached import webster
from ppipe.attached.horn import walls
from ppipe.study.loads.flare import flared

LOAD = flared(walls.conical, webster.conical)
