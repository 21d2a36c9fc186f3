import textwrap

import pytest

from caparse.read import read_document
from caparse.read.document import UnreadableError
from tests.support.typeset_by_hand import PROSE, asides, body, drawn
from tests.support.typeset_mails import mail, single_file_page

TEXT = (
    "Nordwerk AG: Aktiensplit\n\nGesellschaft\tNordwerk AG\nISIN\tDE000NWK0003\n\nDie Kontraktgröße steigt.\n"
)
HTML = (
    "<p>Nordwerk AG: Aktiensplit"
    "<table><tr><td>Gesellschaft<td>Nordwerk AG<tr><td>ISIN<td>DE000NWK0003</table>"
    "<p>Die Kontraktgröße steigt."
)
BODY = [
    "Nordwerk AG: Aktiensplit",
    ["Gesellschaft", "Nordwerk AG"],
    ["ISIN", "DE000NWK0003"],
    "Die Kontraktgröße steigt.",
]
PDF = drawn([(70, 100, PROSE)])
OUTLOOK = "From: Eurex <n@example.org>\nSent: Thursday, 18 March 2027 09:15\nTo: Desk\nSubject: Split\n\n"


def quoted(text, mark="> "):
    return textwrap.indent(text, mark, lambda line: True)


PASTED = {
    "outlook": OUTLOOK + TEXT,
    "no blank line": OUTLOOK[:-1] + TEXT,
    "tabs": OUTLOOK.replace(": ", ":\t") + TEXT,
    "aligned": OUTLOOK.replace(": ", ":      ") + TEXT,
    "values below": OUTLOOK.replace(": ", ":\n") + TEXT,
    "bold": "**From:** Eurex\n**Sent:** 18 March 2027 09:15\n**Subject:** Split\n\n" + TEXT,
    "german": "Von: Eurex\nGesendet: Donnerstag, 18. März 2027 09:15\nAn: Abwicklung; Handel;\nRisiko\n"
    "Cc: Lena Vogt\nBetreff: WG: Split\nPriorität: Hoch\nAnlagen: a.pdf\n\nSehr geehrte Damen und Herren,\n\n"
    + TEXT
    + "\nMit freundlichen Grüßen\nLena Vogt\nMusterbank AG | Abwicklung\nTel. +49 69 1234-56\n\n"
    "Diese E-Mail enthält vertrauliche Informationen. Wenn Sie nicht der richtige Adressat\nsind, "
    "informieren Sie bitte den Absender.",
    "forwarded": "Hi Tom,\n\nFYI, please check the Nordwerk notice below.\n\nThanks,\nLena\n\n"
    "-----Original Message-----\n" + OUTLOOK + TEXT,
    "forwarded twice": OUTLOOK
    + "Zur Info.\n\nVG Lena\n\n________________________________\n"
    + OUTLOOK
    + TEXT,
    "gmail": "---------- Forwarded message ---------\nFrom: Eurex <n@example.org>\n"
    "Date: Thu, 18 Mar 2027 at 09:15\nSubject: Split\nTo: <desk@example.org>\n\n\n" + TEXT,
    "apple": "Von meinem iPhone gesendet\n\nAnfang der weitergeleiteten Nachricht:\n\n"
    + quoted("Von: Eurex <n@example.org>\nDatum: 18. März 2027 um 09:15:00 MEZ\nBetreff: Split\n\n" + TEXT),
    "reply": "Please process.\n\nOn Thu, 18 Mar 2027 at 09:15, Eurex <n@example.org>\nwrote:\n"
    + quoted(TEXT),
    "reply in german": "Am 18.03.2027 um 09:15 schrieb Eurex:\n" + quoted(TEXT, ">> ") + "\n-- \nLena Vogt\n",
    "only quoted": quoted(TEXT, ">"),
    "html": "<div><p>See below.</p><hr><p><b>From:</b> Eurex<br><b>Sent:</b> 18 March 2027 09:15<br>"
    f"<b>Subject:</b> Split</p><blockquote>{HTML}</blockquote></div>",
    "html table": "<div>-------- Weitergeleitete Nachricht --------<table><tr><th>Betreff:<td>Split"
    f"<tr><th>Datum:<td>Thu, 18 Mar 2027 09:15:00<tr><th>Von:<td>n@example.org</table>{HTML}</div>",
}


@pytest.mark.parametrize("form", PASTED)
def test_the_envelope_of_a_pasted_mail_is_set_aside(form):
    assert body(read_document(PASTED[form].encode())) == BODY


@pytest.mark.parametrize(
    "remark",
    [
        "Please note that the split has been called off.",
        "FYI, this is not the latest notice.",
        "This message replaces the notice of 3 March.",
        "Hi Tom the split lapsed today so skip",
        "Regards\nLena\nPS: Split Postponed",
        "Regards\nLena\nratio is three now",
    ],
)
@pytest.mark.parametrize("place", ["{remark}\n\n{mail}", "{mail}\n{remark}"])
def test_a_remark_that_says_something_stays_in_the_body(remark, place):
    document = read_document(place.format(remark=remark, mail=OUTLOOK + TEXT).encode())
    assert remark.split("\n")[-1] in body(document)


def test_the_head_of_a_letter_and_a_lone_angle_are_no_mail():
    text = "From: Eurex Clearing\nDate: 18 March 2027\nSubject: Split\n\nDear Sirs,\n\n> 100 shares"
    document = read_document(text.encode())
    assert (asides(document), body(document)[-1]) == ([], "> 100 shares")


SAVED = {
    "plain": mail(TEXT),
    "latin-1": mail(TEXT, charset="iso-8859-1"),
    "html": mail("Please use a mail program that shows HTML.", f'<meta charset="koi8-r">{HTML}', "cp1252"),
    "with a logo": mail(TEXT, logo_png=b"\x89PNG"),
    "attached text": mail(
        "Hallo zusammen,\n\nanbei der Split bei Nordwerk.\n\nGruß\nLena", a_txt=TEXT.encode()
    ),
    "attached mail": mail("FYI", inner_eml=mail(TEXT)),
    "single-file page": single_file_page(HTML),
}


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
@pytest.mark.parametrize("form", SAVED)
def test_a_saved_mail_reads_as_its_notice(form, line_end):
    document = read_document(SAVED[form].as_bytes().replace(b"\n", line_end))
    assert (body(document), document.doubts) == (BODY, ())


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "  \n").encode(),
    ],
    ids=["utf-16", "byte-order mark", "carriage returns", "padded lines"],
)
def test_a_mail_survives_an_editor(save):
    assert body(read_document(save(SAVED["attached text"].as_string()))) == BODY


def test_the_header_of_a_saved_mail_is_an_aside():
    assert "Subject: WG: Kapitalmaßnahme" in asides(read_document(mail(TEXT).as_bytes()))


@pytest.mark.parametrize(
    ("message", "unread"),
    [
        (mail("See attached.", a_pdf=PDF, b_pdf=PDF), "not b.pdf"),
        (mail("Attached is the circular, but it was withdrawn.", a_pdf=PDF), "not the mail's own text"),
    ],
)
def test_one_document_for_a_whole_mail_names_what_it_leaves_out(message, unread):
    document = read_document(message.as_bytes())
    [doubt] = document.doubts
    assert (body(document), doubt.code) == ([PROSE], "mail-parts-unread")
    assert unread in doubt.message


@pytest.mark.parametrize(
    ("data", "code", "advice"),
    [
        (mail("FYI", a_pdf=PDF).as_bytes()[:-200], "damaged", "cut off"),
        (b"MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\n\nMIAG", "password", "encrypted"),
        (mail("").as_bytes(), "empty-file", "no text"),
        (mail(a=mail(b=mail(c=mail(TEXT)))).as_bytes(), "zip-too-deep", "nested"),
        (
            b"\xd0\xcf\x11\xe0" + bytes(9000) + "__substg1.0_0037".encode("utf-16-le"),
            "unsupported-format",
            "Outlook",
        ),
    ],
    ids=["cut off", "encrypted", "empty", "nested", "outlook"],
)
def test_a_mail_that_cannot_be_read_says_why(data, code, advice):
    with pytest.raises(UnreadableError) as caught:
        read_document(data)
    assert caught.value.code == code
    assert advice in caught.value.message
