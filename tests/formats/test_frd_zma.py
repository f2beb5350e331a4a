import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from saved_tables import styles

from ppipe.errors import PpipeError
from ppipe.formats.frd_zma import frd_text, read_frd, read_zma, zma_text

READERS = [(read_frd, "SPL(dB)"), (read_zma, "Z(Ohms)")]
tables = st.lists(
    st.tuples(st.integers(101, 40000), st.integers(1, 1200), st.integers(-1440, 1440)),
    min_size=5,
    max_size=5,
    unique_by=lambda row: row[0],
).map(lambda rows: [(f, size / 8, phase / 8) for f, size, phase in sorted(rows)])


def columns(measured):
    curve = measured.magnitude
    return np.column_stack([curve.frequencies, curve.values, measured.phase])


def saved(tmp_path, text):
    (path := tmp_path / "curve.txt").write_text(text, encoding="utf-8")
    return path


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
@given(tables, styles(5), st.sampled_from(READERS), st.booleans(), st.sampled_from([2, 3]))
def test_a_curve_reads_the_same_however_it_was_saved(tmp_path, rows, style, reader, headed, width):
    read, name = reader
    names = ["* Freq(Hz)", name, "Phase(degrees)"][:width] if headed else []
    found = read(style.save_table(tmp_path / "curve.txt", names, [row[:width] for row in rows]))
    expected = np.array(rows)
    expected[:, width:] = np.nan
    np.testing.assert_allclose(columns(found), expected, rtol=1e-12)


@pytest.mark.parametrize(("write", "read"), [(frd_text, read_frd), (zma_text, read_zma)])
def test_what_we_write_is_plain_rows_under_comments_whatever_the_header_holds(
    tmp_path, write, read
):
    rows = np.array([[500, 7.25, -170.5], [1234.5678, 120.0, 45.125]])
    text = write(["into hörn\n1 2 3.txt"], *rows.T)
    assert text.isascii()
    np.testing.assert_allclose(np.loadtxt(text.splitlines(), comments="*"), rows)
    np.testing.assert_allclose(columns(read(saved(tmp_path, text))), rows)


def test_a_hornresp_export_serves_as_a_level_and_as_an_impedance(tmp_path):
    names = "Freq (hertz),Ra (norm),Xa (norm),SPL (dB),Ze (ohms),WPhase (deg),ZePhase (deg)\n"
    path = saved(tmp_path, names + "500,1,0,90,7,10,20\n900,1,0,91,8,30,40\n")
    assert columns(read_frd(path)).tolist() == [[500, 90, 10], [900, 91, 30]]
    assert columns(read_zma(path)).tolist() == [[500, 7, 20], [900, 8, 40]]


def test_rows_that_rounding_gave_one_frequency_are_averaged(tmp_path):
    found = read_frd(saved(tmp_path, "0 -inf\n10.1 80.0\n10.1 80.2\n+1.015140E+002 90\n"))
    assert columns(found)[:, :2] == pytest.approx(np.array([[10.1, 80.1], [101.514, 90]]))


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_frd, "* Freq(Hz) Z(Ohms) Phase(deg)\n500 7 1\n900 8 2", "line 1: .*levels in dB"),
        (read_zma, "* Freq(Hz) SPL(dB) Phase(deg)\n500 7 1\n900 8 2", "line 1: .*in ohms"),
        (read_zma, "freq,Ra (norm),Xa (norm)\n500,1,1\n900,1,0", "line 1: none .* an impedance"),
        (read_frd, "freq,real (ohm),imag (ohm)\n500,7,1\n900,8,2", "line 1: none .* a level"),
        (read_frd, "Freq (Hz),THD (%)\n500,7\n900,8", r"none of its columns \('thd \(%\)'\)"),
        (read_frd, "Freq (Hz),Phase (deg)\n500,7\n900,8", "none of its columns"),
        (read_frd, "Freq (Hz),Group delay (ms)\n500,7\n900,8", "none of its columns"),
        (read_frd, "Impedance of my driver\n500 7 1\n900 8 2", "look like an impedance"),
        (read_frd, "Time (ms),Amplitude\n100,0.1\n200,0.2", "'time', not a frequency"),
        (read_frd, "z (mm),r (mm)\n100,12\n200,80", "'z', not a frequency"),
        (read_frd, "0.5 90\n20 91", "ends at 20 Hz.*kHz"),
        (read_frd, "Freq,SPL,Phase\n500,,10\n900,,20", "the column 'spl' is empty"),
        (read_frd, "* Freq(Hz)\tSPL(dB)\tPhase\n500\t\t10\n900\t\t20", r"'spl\(db\)' is empty"),
        (read_frd, "500;;10\n900;;20", "the column after the frequency is empty"),
        (read_frd, "500\t\t120\n900\t\t-20", "the column after the frequency is empty"),
        (read_frd, "* Freq(Hz) SPL(dB) Phase(deg)\n500   120\n900   -20", "may be a phase"),
        (read_frd, "Freq,SPL\n500,\n900,", "only one column with numbers"),
        (read_frd, "f,SPL,THD\n400,ca 9,\n500,90,\n900,91,3", "line 2"),
        (read_frd, "500,90,1\n700,,2\n900,91,3", "line 2: column 2 is empty"),
        (read_frd, "500 90 1\n700 NaN NaN\n900 91 3", "line 2: 'NaN' in column 2"),
        (read_frd, "500,90,1\n700,90,2\n900,9", "line 3: this row has 2 columns"),
        (read_frd, "500,90,1\n700,90,5,2\n900,91,3", "line 2: this row has 4 columns"),
        (read_frd, "500 90\n700 9\x000\n900 91", "line 2: .* is not a number"),
        (read_zma, "500 7 1\n900 -8 2", "line 2: the magnitude -8 is negative"),
        (read_frd, "90 500\n91 9000", "line 2: 9000 is not a level"),
        (read_frd, "500,0,90,5\n900,0,91,25", "line 1: .*commas seem to mark both"),
        (read_frd, "500 90\n900 91\n500 95\n900 96", "line 3: 500 Hz is repeated from line 1"),
        (read_frd, "0 90\n500 90", "at least two frequencies"),
    ],
)
def test_the_wrong_kind_of_curve_is_named_with_its_line(tmp_path, read, text, message):
    with pytest.raises(PpipeError, match=message):
        read(saved(tmp_path, text))
