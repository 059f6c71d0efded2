import codecs

import pytest

from spreadsheets import TableError, decode_text, read_bytes


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_guess(encoding):
    decoded = decode_text("name,office\r\nZoë 李,1\rBo,2\n".encode(encoding))
    assert (decoded.text, decoded.warning) == ("name,office\nZoë 李,1\nBo,2\n", "")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "José"),
        ("cp1252", "Jürgen Groß, Søren, François, Núñez, O’Neill, Þórður, MÜLLER"),
        ("cp1250", "Jiří Dvořák, Łukasz Wałęsa, Erdős"),
        ("cp1254", "Ayşe Yılmaz, Çağla Öztürk, İbrahim"),
        ("mac_roman", "José Müller, François"),
        ("cp850", "José Müller, Jörg"),
        ("cp1251", "Иван Петров, Мария Смирнова, Алексей Кузнецов"),
        ("gb18030", "张伟, 王芳, 李娜, 刘洋"),
        ("gb18030", "会议室"),
        ("gb18030", "一楼"),
        ("cp949", "김민준, 이서연, 박지훈"),
        ("cp932", "山田太郎, 佐藤花子, 鈴木一郎, たなか ひろし"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_reported(encoding, names):
    decoded = decode_text(f"name\n{names}\n".encode(encoding))
    assert decoded.text == f"name\n{names}\n"
    assert f"was read as {encoding}" in decoded.warning


@pytest.mark.parametrize("text", ["José", "Conceição", "12 м²", "план", "¿él?", "¥100", "nº 5"])
def test_utf8_that_is_also_valid_gbk_stays_utf8(text):
    decoded = decode_text(text.encode())
    assert (decoded.text, decoded.warning) == (text, "")


def test_a_given_encoding_overrides_the_guess_but_not_a_byte_order_mark():
    assert decode_text("Kőne".encode("cp1250"), "cp1250").text == "Kőne"
    assert decode_text(codecs.BOM_UTF8 + "Kőne".encode(), "cp1250").text == "Kőne"


def test_one_line_in_another_encoding_is_named():
    with pytest.raises(TableError, match="Line 3 is not utf-8"):
        decode_text("Zoë\nJörg\n".encode() + "José\n".encode("cp1252"))


@pytest.mark.parametrize("encoding", ["klingon", "hex"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(TableError, match="is not an encoding"):
        decode_text(b"name", encoding)


def test_a_missing_or_oversized_file_is_refused(tmp_path):
    with pytest.raises(TableError, match="No such file"):
        read_bytes(tmp_path / "staff.csv")
    (tmp_path / "staff.csv").write_bytes(bytes(2**20 + 1))
    with pytest.raises(TableError, match="limit of 1 MB"):
        read_bytes(tmp_path / "staff.csv", most=2**20)
