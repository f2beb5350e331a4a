"""The width of the air in front of the wall."""

import numpy as np
import pytest

from benchmarks.verification.plugs import wedge
from ppipe.geometry.gaps import gap_widths
from ppipe.geometry.level_set import usable_level_set


@pytest.mark.parametrize("width", [0.5e-3, 0.6e-3])
def test_a_slit_with_parallel_walls_has_its_width_over_most_of_them(width):
    mesh = wedge(1.2)
    areas, widths = gap_widths(mesh, usable_level_set(mesh, mesh.points[:, 1] - width / 2))
    assert areas[abs(widths / width - 1) < 1e-6].sum() > 0.9 * areas.sum()
    assert widths.min() == pytest.approx(width, rel=0.02)


def test_an_annular_channel_is_narrowest_at_its_entrance():
    mesh = wedge(1.0, layout="annular")
    _, widths = gap_widths(mesh, usable_level_set(mesh, mesh.baseline))
    entrance = np.linalg.norm(np.diff(mesh.layout.walls.channels[:, :, 0], axis=1), axis=2).min()
    assert widths.min() == pytest.approx(entrance, rel=0.1)
