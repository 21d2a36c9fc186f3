"""What a browser makes of an element: whether it shows, whether it is a block, and its text."""

import re

from lxml import etree

from caparse.read.characters import linear_fraction

Element = etree._Element

UNSEEN = frozenset({"script", "style", "template", "svg", "iframe", "object", "select", "datalist"})
BLOCKS = re.compile(
    "address|article|aside|blockquote|body|caption|center|d[dlt]|details|div|fieldset|figcaption|figure"
    "|footer|form|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[rdh]|title"
)
_SHOWN = etree.XPath(
    ".//text()[not(ancestor::script or ancestor::style or ancestor::svg)]", smart_strings=False
)
_RAISED = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)


def shown_text(element: Element) -> str:
    """All the element's text on one line, without scripts and styles."""
    return " ".join("".join(_SHOWN(element)).split())  # type: ignore[arg-type]


def has_heading(element: Element) -> bool:
    """Whether the element holds the page's main heading."""
    return next(element.iter("h1"), None) is not None


def is_raised(element: Element) -> bool:
    """Whether the element is set as a superscript."""
    return element.tag == "sup" or (
        element.tag in ("span", "a") and bool(_RAISED.search(element.get("style", "")))
    )


def linear_math(element: Element) -> str:
    """MathML on one line."""
    parts = [linear_math(child) for child in element if not str(child.tag).startswith("annotation")]
    if element.tag == "mfrac" and len(parts) == 2:
        return linear_fraction(*parts)
    if element.tag == "mfenced":
        parts = [element.get("open", "("), *parts, element.get("close", ")")]
    joint = {"msub": "", "msup": " ^ ", "mover": " ^ "}.get(element.tag, " ")
    if element.tag in ("msqrt", "mroot"):
        return f"√({' '.join(parts)})"
    return joint.join(parts) if parts else (element.text or "").strip()


def is_data_row(row: Element) -> bool:
    """Whether a row has two or more cells, and does more than lay out the page."""
    has_structure = next(row.iterdescendants("table", "h1", "h2", "pre"), None) is not None
    return len(list(row.iterchildren("td", "th"))) > 1 and not has_structure
