"""Quiet struts: a short bar across each channel, placed so that their effects are least."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection

from ppipe.arrays import Indices, Reals
from ppipe.solid.bridges import Bars, channels_of
from ppipe.solid.struts import Struts

_LENGTHS = (4.0, 2.5, 1.6, 1.0)  # over the thickness; the strongest come first
_QUIET_DB = 0.06
_SLENDEREST = 6.0  # span over thickness, unless the channel is nowhere that narrow
# Effects may cancel, but this share of each is not trusted to: the part has its tolerances.
_DOUBT = 0.2
_STARTS = 12


class QuietStruts(NamedTuple):
    struts: Struts
    change_db: float  # the largest that is expected


def quiet_struts(
    section: CrossSection, thickness: float, changes_db: Callable[[Bars], Reals]
) -> QuietStruts:
    """The longest bars that are quiet enough. `changes_db` gives (bars, frequencies)."""
    channels = channels_of(section)
    if not channels:
        return QuietStruts(Struts(thickness, ()), 0.0)
    tried = []
    for length in _LENGTHS:
        options = [channel.bars(length * thickness) for channel in channels]
        if not all(len(bars.starts) for bars in options):
            if length > _LENGTHS[-1]:
                continue
            options = [channel.any_bars(length * thickness) for channel in channels]
        options = [_stout(bars, thickness) for bars in options]
        effects = [changes_db(bars) for bars in options]
        cost, choice = _best_choice(effects)
        bars = tuple(option.corners[n] for option, n in zip(options, choice, strict=True))
        total = np.sum([effect[n] for effect, n in zip(effects, choice, strict=True)], axis=0)
        tried.append((cost, QuietStruts(Struts(thickness, bars), float(abs(total).max()))))
        if cost <= _QUIET_DB:
            break
    return min(tried, key=lambda entry: entry[0])[1]


def _stout(bars: Bars, thickness: float) -> Bars:
    return bars.only(bars.spans <= max(_SLENDEREST * thickness, 2 * bars.spans.min()))


def _best_choice(effects: list[Reals]) -> tuple[float, Indices]:
    """Move one bar at a time to its best place, from several starts."""
    random, found = np.random.default_rng(0), []
    for _ in range(_STARTS):
        choice = random.integers([len(effect) for effect in effects])
        chosen = np.array([effect[n] for effect, n in zip(effects, choice, strict=True)])
        cost, before = np.inf, np.nan
        while not cost >= before - 1e-9:
            before = cost
            for channel, effect in enumerate(effects):
                others = np.delete(chosen, channel, axis=0)
                doubt = _DOUBT * (abs(others).sum(axis=0) + abs(effect))
                costs = (abs(others.sum(axis=0) + effect) + doubt).max(axis=1)
                choice[channel], cost = costs.argmin(), float(costs.min())
                chosen[channel] = effect[choice[channel]]
        found.append((cost, choice))
    return min(found, key=lambda entry: entry[0])
