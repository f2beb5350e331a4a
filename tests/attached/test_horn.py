import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from ppipe.acoustics.air import Air
from ppipe.attached import webster
from ppipe.attached.webster import Horn, piston_impedance

AIR = Air()
THROAT, MOUTH, LENGTH = 5e-4, 300e-4, 0.3
AREAS = {
    "exponential": lambda x: THROAT * (MOUTH / THROAT) ** (x / LENGTH),
    "conical": lambda x: (THROAT**0.5 + (MOUTH**0.5 - THROAT**0.5) * x / LENGTH) ** 2,
}
CUTOFF = AIR.speed_of_sound * np.log(MOUTH / THROAT) / (4 * np.pi * LENGTH)


@pytest.mark.parametrize("flare", AREAS)
@pytest.mark.parametrize("frequency", [50, CUTOFF, 900, 6000])
def test_the_closed_form_equals_websters_equation_integrated_from_the_mouth(flare, frequency):
    k, area = AIR.wavenumber(frequency), AREAS[flare]

    def slopes(x, state):
        pressure, flow = state
        return [-1j * k * flow / area(x), -1j * k * pressure * area(x)]

    at_mouth = [piston_impedance(k * np.sqrt(MOUTH / np.pi)), MOUTH]
    pressure, flow = solve_ivp(slopes, (LENGTH, 0), at_mouth, "DOP853", rtol=1e-11, atol=1e-14).y
    found = Horn(getattr(webster, flare), THROAT, MOUTH, LENGTH).throat_impedance(
        AIR, np.array([frequency])
    )
    assert found[0] == pytest.approx(pressure[-1] / flow[-1] * THROAT, rel=1e-8)


@pytest.mark.parametrize("ka", [0.05, 1.0, 7.0])
def test_the_mouth_radiates_as_rayleighs_integral_says(ka):
    def chord(angle):
        return np.exp(-2j * ka * np.cos(angle)) * np.sin(angle) ** 2

    expected = 1 - 4 / np.pi * quad(chord, 0, np.pi / 2, complex_func=True)[0]
    assert piston_impedance(np.array(ka)) == pytest.approx(expected, rel=1e-9)
