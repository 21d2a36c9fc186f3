"""Mails as mail programs save them."""

from email.message import EmailMessage


def mail(text=None, html=None, charset="utf-8", **attachments):
    """An attachment is its bytes, or another mail. Its name has an underscore for the dot."""
    message = EmailMessage()
    message["From"] = "Eurex <notices@example.org>"
    message["To"] = "desk@example.org"
    message["Subject"] = "WG: Kapitalmaßnahme"
    message["Date"] = "Thu, 18 Mar 2027 09:15:00 +0100"
    message.set_content(text or "", charset=charset, cte="quoted-printable")
    if html:
        message.add_alternative(html, subtype="html", charset=charset, cte="base64")
    for name, content in attachments.items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content, filename=name.replace("_", "."))
        else:
            kind = ("image", "png") if name.endswith("png") else ("application", "octet-stream")
            message.add_attachment(content, *kind, filename=name.replace("_", "."))
    return _with_fixed_boundaries(message)


def single_file_page(html, picture=b"\x89PNG" * 20_000):
    """A page with a style sheet, a frame and a picture, as a browser saves it in one file."""
    message = EmailMessage()
    message["From"] = "<Saved by Blink>"
    message.set_content(html, subtype="html", cte="quoted-printable")
    message.add_related("p { margin: 0 }", subtype="css", disposition="inline")
    message.add_related("<p>An advertisement for EUR 9.99</p>", subtype="html", disposition="inline")
    message.add_related(picture, "image", "png", disposition="inline")
    return _with_fixed_boundaries(message)


def _with_fixed_boundaries(message):
    for number, part in enumerate(message.walk()):
        if part.get_content_maintype() == "multipart":
            part.set_boundary(f"=_part_{number}_")
    return message
