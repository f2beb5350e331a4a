import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ppipe.errors import PpipeError
from ppipe.textfiles import decode_text, read_text

TEXT = "# Größe in µm, 20 °C\nsize: 0.39\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", UNICODE)
def test_every_unicode_encoding_and_line_end_reads_as_the_clean_text(encoding, mark, line_end):
    assert decode_text((mark + TEXT.replace("\n", line_end)).encode(encoding), "a") == TEXT


def test_windows_1252_keeps_its_accents():
    assert decode_text(TEXT.encode("cp1252"), "a") == TEXT


def test_one_pasted_windows_byte_does_not_spoil_the_utf8_around_it():
    assert decode_text(TEXT.encode() + b"# \xb0", "a") == TEXT + "# °"


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [("размер…", "cp1251"), ("šířka ť", "cp1250"), ("寸法", "cp932"), ("Größe", "cp850")],
)
def test_a_comment_in_another_code_page_leaves_the_data_alone(comment, encoding):
    lines = decode_text(f"# {comment}\nsize: 0.39\n".encode(encoding), "a").split("\n")
    assert lines[1:] == ["size: 0.39", ""]


def test_characters_pasted_from_a_document_become_plain():
    assert decode_text("a:\u00a0\u22123\u200b\n\x1a".encode(), "a") == "a: -3\n"


@pytest.mark.parametrize("data", [b"PK\x03\x04\x14\x00\x06\x00", TEXT.encode("utf-16")[:-1]])
def test_a_binary_or_cut_file_is_named(data):
    with pytest.raises(PpipeError, match=r"horn\.txt .*not a text file"):
        decode_text(data, "horn.txt")


def test_a_stray_control_byte_is_dropped_at_a_line_s_end_and_marked_within_it():
    assert decode_text(b"* at 1 m\x00\x00\r\n9\x016.5\n", "a") == "* at 1 m\n9\ufffd6.5\n"
    with pytest.raises(PpipeError, match="not a text file"):
        decode_text(b"a\x01b\x02" * 9, "a")


def test_the_size_limit_admits_a_file_that_just_meets_it(tmp_path):
    path = tmp_path / "big.txt"
    path.write_bytes(b"x" * 2**20)
    assert len(read_text(path, 2**20)) == 2**20
    with pytest.raises(PpipeError, match=r"big\.txt has 1\.0 MB, over the limit of 0\.5 MB"):
        read_text(path, 2**19)


@pytest.mark.parametrize(("name", "cause"), [("absent.txt", "does not exist"), (".", "a folder")])
def test_a_path_that_is_no_file_is_named(tmp_path, name, cause):
    with pytest.raises(PpipeError, match=cause):
        read_text(tmp_path / name)


@settings(derandomize=True, deadline=None)
@given(st.binary(max_size=64))
def test_any_bytes_give_clean_text_or_a_message(data):
    try:
        assert not set(decode_text(data, "a.txt")) & set("\r\x00\ufeff")
    except PpipeError as error:
        assert "a.txt" in str(error)
