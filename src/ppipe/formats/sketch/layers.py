"""Choosing the layer that holds the shape."""

from ppipe.arrays import Reals
from ppipe.formats.sketch.axis import best_half
from ppipe.formats.sketch.chains import join
from ppipe.formats.sketch.drawing import (
    Drawing,
    SketchError,
    constant_coordinate,
    extent,
    is_closed,
)
from ppipe.formats.sketch.halves import GAP, Half

_MOST_LISTED = 12


def chosen_half(
    drawing: Drawing, asked: str | None, along: str | None, closed: bool
) -> tuple[list[str], Half]:
    """The layers that were read, and what they hold."""
    names = list(drawing.layers)
    if asked and not drawing.is_table:
        names = _named(drawing, asked)
    elif len(names) > 1:
        names = [name for name in names if name not in drawing.helper_layers] or names
        names = _likeliest(drawing, names, closed)
    strokes = [stroke for name in names for stroke in drawing.layers[name]]
    if not strokes or extent(strokes) == 0:
        raise SketchError("it holds no curve of any length. Check that it is the right file.")
    return names, best_half(drawing, strokes, along, closed)


def listed(names: list[str]) -> str:
    shown = ", ".join(repr(name[:40]) for name in names[:_MOST_LISTED])
    return shown + (", ..." if len(names) > _MOST_LISTED else "")


def _named(drawing: Drawing, asked: str) -> list[str]:
    """One layer, or several with commas between, which no layer's name can hold."""
    known = {name.casefold(): name for name in drawing.layers}
    wanted = [name.strip() for name in asked.split(",")]
    if missing := [name for name in wanted if name.casefold() not in known]:
        raise SketchError(
            f"it has no curves on a layer {listed(missing)}. Set geometry.sketch_layer to one of "
            f"{listed(list(drawing.layers))}."
        )
    return [known[name.casefold()] for name in wanted]


def _likeliest(drawing: Drawing, names: list[str], closed: bool) -> list[str]:
    ranks = {name: _rank(drawing.layers[name], closed) for name in names}
    best = [name for name in names if ranks[name] == max(ranks.values())]
    if len(best) > 1:
        raise SketchError(
            f"the layers {listed(best)} could each hold the {'plug' if closed else 'diaphragm'}. "
            "Set geometry.sketch_layer to one of them, or to several with commas between."
        )
    return best


def _rank(strokes: list[Reals], closed: bool) -> int:
    """2 for curves of the kind that is wanted, 1 for others, and 0 for construction lines."""
    try:
        chains = join(strokes, GAP * extent(strokes), closed).joined
    except SketchError:
        return 2  # a flaw must not hand the choice to another layer
    if all(constant_coordinate(chain) is not None for chain in chains):
        return 0
    has_outlines = any(map(is_closed, chains))
    return 2 if has_outlines == closed else 1
