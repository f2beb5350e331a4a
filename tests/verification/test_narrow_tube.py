from dataclasses import replace

from benchmarks.verification.narrow_tube import PEAKS_DB, PEAKS_HZ, NarrowTube
from ppipe.acoustics.air import Air


def test_the_wall_losses_give_the_measured_peaks_of_a_narrow_tube():
    frequencies, heights = NarrowTube().peak_errors()
    assert abs(frequencies).max() < 0.003
    assert abs(heights[1:]).max() < 0.6
    assert abs(heights[0]) < 1.2  # where the layer is thickest


def test_the_measurement_would_show_a_missing_thermal_layer():
    tube = NarrowTube(replace(Air(), heat_capacity_ratio=1.0))
    assert tube.level(1.005 * PEAKS_HZ[3]) > PEAKS_DB[3] + 2
