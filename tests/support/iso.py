"""Reading ISO 20022 messages, and checking them against the schemas where those are at hand."""

from functools import cache
from pathlib import Path

from lxml import etree

_SCHEMAS = Path(__file__).parents[3] / "shared" / "iso20022"


def texts(xml, path):
    root = etree.fromstring(xml)
    return [it.text for it in root.iterfind(f".//{path}", root.nsmap)]


def text(xml, path):
    return next(iter(texts(xml, path)), None)


def validate(xml):
    """Without the schemas, it only checks that the message is well-formed."""
    root = etree.fromstring(xml)
    if _SCHEMAS.exists():
        _schema(root.nsmap[None].rpartition(":")[2]).assertValid(root)


@cache
def _schema(name):
    return etree.XMLSchema(etree.parse(_SCHEMAS / f"{name}.xsd"))
