"""The tracking design of someone who neglects the losses. It is judged with them."""

from dataclasses import replace

from ppipe.study.designs import tracking

DESIGN = replace(tracking.DESIGN, title="Tracking, optimized lossless", lossy=False, robust=False)
