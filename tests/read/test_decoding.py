import pytest

from caparse.read import read_document
from caparse.read.characters import clean
from caparse.read.decoding import decode_text

TEXT = "Die Kontraktgröße für Bréflor ändert sich.\nÜbernahme"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
def test_the_encoding_is_detected(encoding):
    assert decode_text(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
@pytest.mark.parametrize(
    "text", ["the company’s site", "a dividend of £0.50", "0,50 € – „HALT“", "Aéroports"]
)
def test_a_single_sign_is_enough_to_tell_the_code_page(text, encoding):
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("text", ["Eurex Zürich", "© Eurex", "GRÖSSE", "Société à Paris"])
def test_a_name_is_enough_to_tell_the_code_page(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_text_that_was_encoded_twice_is_restored():
    assert decode_text(TEXT.encode().decode("cp1252").encode()) == TEXT


@pytest.mark.parametrize(
    "data", [TEXT.encode() + b"\nEUR 1\xff5", b"\n\n" + "Привет".encode("cp1251"), b"\n\n(cid:12)"]
)
def test_what_cannot_be_decoded_is_a_doubt_at_its_line(data):
    (doubt,) = read_document(data).doubts
    assert (doubt.code, doubt.line.number) == ("unreadable-characters", 3)


@pytest.mark.parametrize(
    ("raw", "cleaned"),
    [
        ("6.00¹", "6.00¹"),
        ("ﬂex\u00a0\u2009 R\u2011Faktor \u22125", "flex R-Faktor -5"),
        ("Gro\u0308\u00adße\u200b", "Größe"),
        ("adjust\u00ad ", "adjust-"),
    ],
)
def test_characters_get_one_spelling(raw, cleaned):
    assert clean(raw) == cleaned
