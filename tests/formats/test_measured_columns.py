import numpy as np
import pytest

from ppipe.errors import PpipeError
from ppipe.formats.frd_zma import read_frd, read_zma

F = np.array([400, 800, 1600, 3150, 6300, 12500, 20000.0])
DB = np.array([96.5, 107.2, 110.4, 109.8, 107.1, 102.3, 95.6])
OHMS = np.array([9.1, 14.6, 8.2, 7.4, 7.9, 9.8, 13.2])
DEG = np.array([120, 45, -10, -42, -77, -115, -160.0])
P = 20e-6 * 10 ** (DB / 20) * np.exp(1j * np.radians(DEG))
Z = OHMS * np.exp(1j * np.radians(DEG / 2))
LATE = ["", "", 0.8, 0.5, 0.6, 1.1, 1.4]
NO_PHASE = np.full(7, np.nan)


def text_of(heading, *columns, separator=","):
    rows = [separator.join(map(str, row)) for row in zip(*columns, strict=True)]
    return "\n".join([heading.replace(",", separator), *rows, ""])


def spectrum(level_type, values):
    keys = f"Data_Format=Complex\nData_LevelType={level_type}\nData_AbscUnit=kHz\nData"
    return text_of(keys, F / 1000, values.real, values.imag, separator=" ") + "Data_End\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="curve.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def assert_holds(found, magnitude, phase):
    np.testing.assert_allclose(found.magnitude.frequencies, F)
    np.testing.assert_allclose(found.magnitude.values, magnitude)
    np.testing.assert_allclose(found.phase, phase)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("heading", "columns", "phase"),
    [
        ("Freq (Hz),H2 (dB),Fundamental (dB)", [DB - 42, DB], NO_PHASE),
        ("Freq,3rd harmonic,THD,Fundamental,Phase", [DB - 50, DB - 42, DB, DEG], DEG),
        ("Freq,D2,Response\nHz,dB,dB", [DB - 42, DB], NO_PHASE),
        ("Frequency (Hz),SPL 0 deg (dB),SPL 30 deg (dB)", [DB, DB - 2], NO_PHASE),
        ("f,-30°,0°,30°", [DB - 2, DB, DB - 2], NO_PHASE),
        ("Freq,15,0,30", [DB - 1, DB, DB - 2], NO_PHASE),
        ("Freq,SPL 30°,SPL 0°,Phase 30°,Phase 0°", [DB - 2, DB, -DEG, DEG], DEG),
        ("Freq,Off-axis (dB),On-axis (dB)", [DB - 2, DB], NO_PHASE),
        ("Frequency (Hz),SPL (dB),THD (%)", [DB, LATE], NO_PHASE),
        ("Frequency (Hz),THD (%),SPL (dB),Phase (deg)", [LATE, DB, DEG], DEG),
        ("Freq,,SPL,,Phase", [[""] * 7, DB, [""] * 7, DEG], DEG),
        ("Freq,SPL,Phase", [DB, [""] * 7], NO_PHASE),
        ("Freq,SPL (dB),Z (ohm),Phase (deg)", [DB, OHMS, DEG], NO_PHASE),
        ("Freq,Level (dB re 20 µPa),Phase (rad)", [DB, np.radians(DEG)], DEG),
        ("Freq,|p| (Pa),arg p", [abs(P), DEG], DEG),
        ("Freq,Re p (Pa),Im p (Pa)", [P.real, P.imag], DEG),
        ("Frequency response in the kHz range", [DB, DEG], DEG),
        ("* Measured at 1 m\x00", [DB, DEG], DEG),
        (
            "Freq(Hz)," + ",".join(f"{angle}deg(dB)" for angle in range(-180, 181)),
            [DB - abs(angle) / 7 for angle in range(-180, 181)],
            NO_PHASE,
        ),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_the_level_and_its_phase_are_found_by_their_names(
    saved, heading, columns, phase, separator
):
    found = read_frd(saved(text_of(heading, F, *columns, separator=separator)))
    assert_holds(found, DB, phase)
    assert not found.warnings


@pytest.mark.parametrize(
    "text",
    [
        text_of("f [Hz],Z' [Ohm],Z'' [Ohm]", F, Z.real, Z.imag),
        text_of('f [Hz],Z" [Ohm],Z′ [Ohm]', F, Z.imag, Z.real),
        text_of("Freq,Re(Z),Im(Z)", F, Z.real, Z.imag),
        text_of("Freq,R (ohm),X (ohm)", F, Z.real, Z.imag, separator=" "),
        text_of("Freq (Hz),|Z| (Ohm),Phase (deg)", F, OHMS, DEG / 2, separator="\t"),
        text_of("Freq (Hz),|Z| (Ohm),Phase (deg)", F, OHMS, DEG / 2, separator=" "),
        text_of("Freq,SPL,Phase,Impedance,Phase", F, DB, DEG, OHMS, DEG / 2),
        text_of("200 NaN NaN", F, OHMS, DEG / 2, separator=" ") + "24000 1.#QNAN 1.#QNAN\n",
        text_of("200,,", F, OHMS, DEG / 2) + "24000,#N/A,#N/A\n25000,,\n",
        spectrum("Impedance10", Z),
    ],
)
def test_an_impedance_is_found_as_magnitude_and_phase_or_as_its_parts(saved, text):
    assert_holds(read_zma(saved(text)), OHMS, DEG / 2)


def test_a_complex_spectrum_gives_the_level_of_its_pressure_and_no_other(saved):
    assert_holds(read_frd(saved(spectrum("SoundPressure", P))), DB, DEG)
    with pytest.raises(PpipeError, match="without a sound pressure"):
        read_frd(saved(spectrum("Impedance10", Z)))


def test_tabs_that_only_line_the_columns_up_are_not_empty_cells(saved):
    text = text_of("", F, DB, DEG, separator="\t").replace("400.0\t", "400.0\t\t")
    assert_holds(read_frd(saved(text)), DB, DEG)


@pytest.mark.parametrize(
    ("text", "magnitude", "phase", "warning"),
    [
        (text_of("", F, DB, DEG, OHMS / 20), DB, DEG, "the third as its phase; the rest is left"),
        (text_of("", F, DB, DB - 3), DB, NO_PHASE, "as a level; the rest is left out"),
        (text_of("f,Left (dB),Right (dB)", F, DB, DB - 1), DB, NO_PHASE, "'left (db)' is read"),
        (text_of("", F, OHMS, DEG), OHMS, DEG, "look like an impedance"),
        (
            text_of("", F, DB).replace("102.3", "102.3\n12500,100.9\n12500,99.4"),
            DB,
            NO_PHASE,
            "several values at 12500 Hz",
        ),
    ],
)
def test_what_was_left_out_or_assumed_is_said(saved, text, magnitude, phase, warning):
    found = read_frd(saved(text))
    assert_holds(found, magnitude, phase)
    assert warning in found.warnings[0]


@pytest.mark.parametrize(
    ("read", "name", "held"), [(read_frd, "a.ZMA", "an impedance"), (read_zma, "a.frd", "a level")]
)
def test_a_file_named_as_the_other_kind_is_refused(saved, read, name, held):
    with pytest.raises(PpipeError, match=f"file holds {held}"):
        read(saved(text_of("", F, OHMS, DEG), name))
