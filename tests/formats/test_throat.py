import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from saved_tables import styles

from ppipe.errors import PpipeError
from ppipe.formats import tables
from ppipe.formats.throat import read_throat_impedance

RHO_C, AREA = 400.0, 5e-4
ROWS = [(400, 0.125, 0.5), (1000, 0.854, -0.25), (2500.5, 1.125, 0.031), (20000, 1.002, -0.004)]
FREQUENCIES = [row[0] for row in ROWS]
VALUES = np.array([complex(*row[1:]) for row in ROWS])
TEXT = "".join(f"{f} {r} {x}\n" for f, r, x in ROWS)
HORNRESP = ["Freq (hertz)", "Ra (norm)", "Xa (norm)", "Za (norm)", "SPL (dB)", "Ze (ohms)"]
POLAR = ["Data_Format=Complex", "Data_LevelType=Peak", "Data", "400 1 2 3 4", "Data_End"]

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)


def spectrum(rows, legend="Radiation_Impedance #5;  ; Normalized", keys=()):
    head = ["// Spectrum", "SourceDesc=VACS_Data_Text", "EndString_Data=Data_End"]
    own = ["Data_Format=Complex", "Data_LevelType=Impedance10", f"Data_Legend='{legend}'"]
    return [*head, *POLAR, *own, *keys, "Data", *rows, "Data_End", *POLAR]


def scaled(factor):
    return "".join(f"{f} {r * factor} {x * factor}\n" for f, r, x in ROWS)


def assert_clean(found):
    np.testing.assert_allclose(found.curve.frequencies, FREQUENCIES, rtol=1e-12)
    np.testing.assert_allclose(found.curve.values, VALUES, rtol=1e-12)


@pytest.fixture
def read(tmp_path):
    def read_text(text, units="auto"):
        path = tmp_path / "horn.txt"
        path.write_text(text if isinstance(text, str) else "\n".join(text), encoding="utf-8")
        return read_throat_impedance(path, units, RHO_C, AREA)

    return read_text


@seeded
@given(styles(len(ROWS)), st.sampled_from(["hornresp", "spectrum", "table", "bare"]))
def test_every_format_reads_the_same_however_it_was_saved(tmp_path, style, kind):
    path = tmp_path / "horn.txt"
    if kind == "hornresp":
        style.save_table(path, HORNRESP, [(*row, 1.5, 90.25, 6.5) for row in ROWS])
    elif kind == "table":
        style.save_table(path, ["frequency", "real", "imaginary"], ROWS)
    else:
        style.save(path, spectrum(style.lines(ROWS)) if kind == "spectrum" else style.lines(ROWS))
    assert_clean(read_throat_impedance(path, "auto", RHO_C, AREA))


@seeded
@given(st.sampled_from([TEXT, "\n".join(spectrum(TEXT.splitlines()))]), st.data())
def test_a_damaged_file_gives_a_passive_curve_or_a_message(read, text, data):
    start = data.draw(st.integers(0, len(text)))
    noise = data.draw(st.text('0123456789.,;-+eE \t\n"#*=naif', max_size=8))
    try:
        curve = read(text[:start] + noise + text[start + data.draw(st.integers(0, 8)) :]).curve
    except PpipeError as error:
        assert "horn.txt" in str(error)
    else:
        assert np.isfinite(curve.values).all() and (curve.values.real >= 0).all()
        assert curve.frequencies[0] > 0 and (np.diff(curve.frequencies) > 0).all()


@pytest.mark.parametrize(
    "text",
    [
        "Im,Freq (kHz),Re\n" + "".join(f"{x},{f / 1000},{r}\n" for f, r, x in ROWS),
        "f,real,imag,remark\n" + "".join(f"{f},{r},{x},all fine\n" for f, r, x in ROWS),
        "".join(f"{f:,.1f};{r};{x}\n" for f, r, x in ROWS),
        "".join(f"{f:,}\t{r}\t{x}\n".translate(str.maketrans(",.", ".,")) for f, r, x in ROWS),
        "".join(f"{f:,};{r};{x}\n".translate(str.maketrans(",.", " ,")) for f, r, x in ROWS),
        "".join(f"{f} {r} {x} {np.hypot(r, x):.6f} 90\n" for f, r, x in ROWS),
        "100 NaN NaN\n" + TEXT + "30000 NaN NaN\n",
        "f,Ze real (ohm),Ze imag (ohm),Throat real (norm),Throat imag (norm)\n"
        + "".join(f"{f},7,2,{r},{x}\n" for f, r, x in ROWS),
        "0 nan -inf\n" + TEXT + "End of data\n",
        "# rho c = 413 Pa s/m\n" + TEXT,
        "Freq (Hz)\tR (Pa·s/m³)\tX (Pa·s/m³)\n" + scaled(RHO_C / AREA),
        spectrum([f"{f / 1000} {r} {x}" for f, r, x in ROWS], keys=["Data_AbscUnit=kHz"]),
        spectrum(scaled(RHO_C / AREA).splitlines(), "Radiation", ["Data_BaseUnit=Pas/m3"]),
        [*spectrum(["400 7 1", "900 8 2"], "Voice coil"), *spectrum(TEXT.splitlines())],
    ],
)
def test_columns_and_units_are_taken_from_what_the_file_states(read, text):
    assert_clean(read(text))


@pytest.mark.parametrize(
    ("units", "factor"), [("acoustic", 8e5), ("specific", 400), ("mechanical", 0.2)]
)
def test_ohms_are_refused_until_the_user_names_their_kind(read, units, factor):
    with pytest.raises(PpipeError, match=r"line 4: the file states no unit.*load\.units"):
        read(scaled(factor))
    assert_clean(read(scaled(factor), units))


def test_a_table_without_a_unit_is_read_with_a_warning_that_the_setting_silences(read):
    assert "read as normalized" in read(TEXT).warnings[0]
    assert not read(TEXT, "normalized").warnings


def finite_horn(k):
    """An exponential horn whose mouth reflects a little, with its cutoff at k = 1."""
    travelling = np.sqrt(k**2 - 1 + 0j).conj()
    mouth = 3j * k / (1 + 3j * k)
    tangent = np.tan(3 * travelling) / travelling
    return (mouth * (1 + tangent) + 1j * k * tangent) / (1 - tangent + 1j * k * mouth * tangent)


@pytest.mark.parametrize(
    "load",
    [
        finite_horn,
        lambda k: np.sqrt(1 - 1 / k**2 + 0j).conj() + 1j / k,  # an endless exponential horn
        lambda k: 1j * k / (1 + 1j * k),  # an endless cone
        lambda k: 1 / np.tanh((0.1 + 1j) * k),  # a lossy closed tube, which starts as a spring
    ],
)
@pytest.mark.parametrize("lowest", [0.3, 1.5])
def test_only_a_load_with_the_other_time_factor_is_called_conjugated(read, load, lowest):
    k = np.geomspace(lowest, 40, 300)
    for sign in (1, -1):
        rows = [f"{500 * x} {z.real} {sign * z.imag}" for x, z in zip(k, load(k), strict=True)]
        assert ("conjugated" in " ".join(read(rows, "normalized").warnings)) == (sign < 0)


def test_a_setting_that_contradicts_the_file_is_refused(read):
    with pytest.raises(PpipeError, match="line 1: the file's unit is normalized"):
        read("Freq (Hz), Ra (norm), Xa (norm)\n" + TEXT, "acoustic")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Freq (Hz), R (ohm), X (ohm)\n" + TEXT, "line 1: .*ohms could be of several kinds"),
        ("* Freq(Hz) SPL(dB) Phase(degrees)\n" + TEXT, "line 1: these are levels"),
        ("f,Ze real (ohm),Ze imag (ohm)\n" + TEXT, "line 1: .*a voice coil's impedance"),
        (TEXT + "1000 0.5 0.1\n", "line 5: 1000 Hz is repeated from line 2"),
        (TEXT + "30000 1.0\n", "line 5: this row has 2 columns"),
        (TEXT.replace("0.854", "NaN"), "line 2: 'NaN' in column 2"),
        ("f re im\n" + TEXT.replace("400", "#DIV/0!"), "line 2: '#DIV/0!'"),
        ("f re im\nabout " + TEXT, "line 2: this row has 4 columns"),
        (TEXT.replace("0.854", "-0.854"), "line 2: the real part is negative"),
        ("-" + TEXT, "line 1: the frequency -400 Hz"),
        ("1,000;1;0\n20,000;1;0\n", "line 1: '1,000' .* decimals or thousands"),
        ("400,0,1,25,0,5\n900,0,0,85,0,25\n", "line 1: the table has 6 columns"),
        ("", "no table of numbers"),
        (spectrum(TEXT.splitlines(), "Radiation Impedance"), "line 11: .*not say Normalized"),
        (spectrum(TEXT.splitlines(), "Radiation, not normalized"), "not say Normalized"),
        (spectrum(TEXT.splitlines())[:15], "line 12: this block has no Data_End"),
        (spectrum(["400 0 0", "900 0 0"]), "line 14: the impedance settles near 0 "),
        (spectrum(TEXT.splitlines()) + spectrum(["400 1 0", "900 1 0"]), "a second impedance"),
        (POLAR, "without a radiation impedance"),
    ],
)
def test_what_is_ambiguous_or_damaged_is_named_with_its_line(read, text, message):
    with pytest.raises(PpipeError, match=message):
        read(text)


def test_values_are_interpolated_inside_the_file_and_never_beyond_it(read):
    curve = read(TEXT).curve
    assert curve.at(np.array([700.0, 20000.0]), "system") == pytest.approx(
        [VALUES[:2].mean(), VALUES[-1]]
    )
    with pytest.raises(PpipeError, match=r"line 1: the file starts at 400 Hz.*system\.min_hz"):
        curve.at(np.array([399.0, 1000.0]), "system")
    with pytest.raises(PpipeError, match=r"line 4: the file ends at 20000 Hz.*system\.max_hz"):
        curve.at(np.array([1000.0, 20010.0]), "system")


@pytest.mark.parametrize(
    ("character", "limit"),
    [("#", tables.MAX_BYTES), ("\n", tables.MAX_LINES), ("1", tables.MAX_LINE_LENGTH)],
)
def test_a_file_over_a_size_limit_is_refused(read, character, limit):
    with pytest.raises(PpipeError, match="over the limit"):
        read(TEXT + character * (limit + 1))
