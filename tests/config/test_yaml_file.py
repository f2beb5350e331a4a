import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from ppipe.config.reading.problems import StudyError
from ppipe.config.reading.yaml_file import parse_study, read_study_file
from ppipe.errors import PpipeError
from ppipe.study.checking.validation import load_study, validate

CLEAN = "study: tréble\ngeometry:\n  slits: 12\nmesh:\n  size_mm: 0.45\n"


def read(text):
    return validate(parse_study(text, "a.yaml")).settings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_saved_on_windows_reads_as_the_clean_one(tmp_path, encoding):
    path = tmp_path / "study.yaml"
    path.write_bytes(CLEAN.replace("\n", "\r\n").encode(encoding))
    assert load_study(path).settings == read(CLEAN)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.45", "45e-2"),
        ("0.45", '"0.45"'),
        ("0.45", ".45"),
        ("0.45", "0,45"),
        ("0.45", "!!float 0.45"),
        ("\n  size_mm: 0.45", " {size_mm: 0,45}"),
        ("12", "012"),
        ("12", "12.0"),
        ("mesh:", "load: {file:}\nmesh:"),
        (CLEAN, "%YAML 1.1\n---\n" + CLEAN.replace("12", "012")),
        ("  slits: 12", "  <<: {slits: 12}\n  <<: {slits: 8}"),
        ("12", "' 12 '"),
        ("12", "12\n  layout: Radial"),
        ("  ", "\t"),
        (": ", ":\t"),
        ("é", "e\u0301"),
        ("study", "---\nair:\n  # prandtl_number: 1\nstudy"),
        ("  slits: 12", "  <<: {slits: 8, layout: radial}\n  slits: 12"),
        ("0.45\n", "0.45\n---\n"),
    ],
)
def test_other_spellings_read_as_the_clean_file(old, new):
    assert read(CLEAN.replace(old, new)) == read(CLEAN)


@pytest.mark.parametrize("name", ["007", "1.10", "no", "2026-01-31"])
def test_a_study_name_that_looks_like_a_value_stays_as_typed(name):
    assert read(f"study: {name}").study == name


def test_yaml_s_other_kinds_of_value_stay_text():
    words = ["yes", "off", "1:30", "0x10", "0o17", "1_000", "2026-01-31", "=", "<<"]
    assert parse_study(f"a: [{', '.join(words)}, 1e3, TRUE]", "a")["a"] == [*words, 1000.0, True]
    assert parse_study("load: {file: 2.50}", "a") == {"load": {"file": "2.50"}}


def test_a_fault_is_given_its_line_unless_the_value_came_from_elsewhere(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text("mesh:\n  size_mm: 1\nsolver:\n  method: quick\n  tolerence: 1e-4\n")
    with pytest.raises(StudyError) as caught:
        load_study(path, {"mesh.size_mm": -1})
    unknown, size, method = caught.value.problems
    assert unknown.endswith("(line 5)") and method.endswith("(line 4)") and "line" not in size


def test_a_file_of_comments_is_the_default_study():
    assert read("# nothing\n") == validate({}).settings


def test_a_list_without_spaces_and_an_alias_read_as_in_yaml():
    values = parse_study("a: &list [8,12,16]\nb: *list\nc: [1,2]", "a.yaml")
    assert values == {"a": [8, 12, 16], "b": [8, 12, 16], "c": [1, 2]}


def test_repeated_keys_are_listed_with_the_other_errors():
    with pytest.raises(StudyError) as caught:
        read("mesh:\n  size_mm: 1\n  size_mm: 2\nsolver: {method: quick}")
    twice, other = caught.value.problems
    assert "mesh.size_mm is given twice: as 1 on line 2 and as 2 on line 3" in twice
    assert "solver.method" in other


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("frequencies: {max_hz: 15,000}", "max_hz .* write 15.000 or 15000"),
        ("geometry: {slit_profile: [1,5, 1,2]}", "1,5 on line 1, which could be one number or two"),
        ("geometry: {slit_profile: [0,5]}", "Write 0.5"),
        ("mesh:\n  size_mm:0.39", "space after the colon"),
        ("study: a\nmesh: {size_mm: 1\ndesigns: []", "Line 2 .*brackets"),
        ("mesh:\n  size_mm: 1\nair:\n\tprandtl_number: 1", "Line 4 is indented with a tab"),
        ('load: {file: "C:\\horns\\a.txt"}', "single quotes"),
        ("study: a\n---\nstudy: b", "one study in a file"),
        ("study: !!python/name:os.getcwd a", "has a tag"),
        ("mesh: {size_mm: !!int a}", "A tag such as"),
        ("- slits\n- 12", "lines of `key: value`"),
        (" \n", "It is empty"),
        ("[a]: 1", "as a key"),
        ("a: " + "[" * 5000, "nested more than 20 deep"),
        ("a: &a [*a]", "alias of itself"),
    ],
)
def test_what_cannot_be_read_is_named_with_its_fix(text, message):
    with pytest.raises(StudyError, match=message):
        read(text)


def test_aliases_that_expand_a_billionfold_are_refused():
    levels = [f"l{n}: &l{n} [{', '.join([f'*l{n - 1}'] * 10)}]" for n in range(1, 10)]
    with pytest.raises(StudyError, match="limit of 50,000 values"):
        read("\n".join(["l0: &l0 1", *levels]))


def test_a_huge_file_is_refused_with_its_size(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text("#" * 3 * 2**20)
    with pytest.raises(PpipeError, match=r"3\.0 MB, over the limit of 1 MB"):
        read_study_file(path)


WORDS = st.text("abc_ ", min_size=1, max_size=5).map(lambda text: f"x{text}x")
TREES = st.recursive(
    st.none() | st.booleans() | st.integers(-(10**9), 10**9) | st.floats(allow_nan=False) | WORDS,
    lambda items: st.lists(items, max_size=3) | st.dictionaries(WORDS, items, max_size=3),
    max_leaves=8,
)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.dictionaries(WORDS, TREES, max_size=3), st.booleans())
def test_what_pyyaml_writes_reads_back(values, flow):
    assert parse_study(yaml.safe_dump(values, default_flow_style=flow), "a.yaml") == values


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.integers(0, len(CLEAN)), st.text("[]{}:,&*!|>-?#%'\"\\<. \t\n0e", max_size=6))
def test_any_typing_slip_gives_settings_or_a_message(place, slip):
    try:
        assert read(CLEAN[:place] + slip + CLEAN[place:]).mesh.size_mm > 0
    except StudyError as error:
        assert error.problems
