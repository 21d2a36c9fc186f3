"""The parts of a page that only lead elsewhere: menus, buttons and links to other notices."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from caparse.read.furniture.site import DATE, OTHER_NOTICES, UPDATE, is_heading_of_links, is_site_wording
from caparse.read.html.elements import BLOCKS, Element, has_heading, is_data_row, shown_text

_NAMES = re.compile(
    r"related|teaser|social|sharing|pager|pagination|toolbar|recommend|(?:news|link)-?list", re.IGNORECASE
)
_LABEL = re.compile(
    r"\W*(?:next|previous|nächste|vorherige|you are here|sie sind hier)\b[^:]{0,20}:?", re.IGNORECASE
)
# A product's code, a web address or a mail address may be a link and still be what the notice says.
_FACT = re.compile(r"[A-Z\d]{3,12}|(?:https?://|www\.)\S+|\S+@\S+")
_SENTENCE = re.compile(r"(?:\S+ ){3}\S*[^\W\d]{3}[.!]$")
_HEADINGS = ("h2", "h3", "h4", "h5", "h6", "p", "div", "dt", "strong", "b", "span", "summary", "caption")
_CELLS = ("td", "th")
_LONGEST_HEADING = 45


def find_link_furniture(root: Element) -> set[Element]:
    """The elements that are such furniture, with their headings."""
    only_links, has_title = _OnlyLinks(), has_heading(root)
    boxes = {
        box for link in root.iter("a") if _is_link(link) and (box := only_links.around(link)) is not None
    }
    found = {box for box in boxes if _leads_elsewhere(box, has_title)}
    for heading in root.iter(*_HEADINGS):
        text = shown_text(heading) if len(heading) < 2 and len(heading.text or "") < 200 else ""
        if 0 < len(text) < _LONGEST_HEADING and heading not in found and is_heading_of_links(text):
            is_certain = bool(OTHER_NOTICES.fullmatch(text.rstrip(": ")))
            if listed := list(
                takewhile(_is_teaser if is_certain else boxes.__contains__, heading.itersiblings())
            ):
                found.update((heading, *listed))
    found.update(filter(_is_named_teaser, root.iter("div", "section", "ul", "ol", "article")))
    return found


def _is_link(element: Element) -> bool:
    return not element.get("href", "mailto:").startswith("mailto:") or is_site_wording(shown_text(element))


class _OnlyLinks:
    """Finds the elements that hold nothing but links, their dates and a label."""

    def __init__(self) -> None:
        self._holds = cache(_has_only_links)
        self._has_no_text = cache(_has_no_text_of_its_own)

    def around(self, link: Element) -> Element | None:
        """The largest such element around the link that has its lines to itself."""
        parent = link.getparent()
        box = link if parent is not None and self._has_no_text(parent) and self._holds(link) else None
        for ancestor in link.iterancestors():
            if ancestor.tag in ("body", "main") or not self._holds(ancestor):
                break
            if BLOCKS.fullmatch(ancestor.tag) and ancestor.tag not in _CELLS:
                box = ancestor
        return box


def _has_only_links(element: Element) -> bool:
    titles = [shown_text(link) for link in element.iter("a") if _is_link(link)]
    for text in _unlinked(element):
        # Beside a breadcrumb or a button, a date is the notice's own.
        rest = DATE.sub("", text) if not all(map(is_site_wording, titles)) else text
        if re.search(r"\w", rest) and not (
            _LABEL.fullmatch(rest) or is_heading_of_links(rest) or _is_prompt(rest)
        ):
            return False
    is_said = any(_FACT.fullmatch(title) and not is_site_wording(title) for title in titles) or any(
        UPDATE.match(DATE.sub("", title)) or _SENTENCE.search(title) for title in titles
    )
    return not (is_said or has_heading(element) or any(item.tag == "h1" for item in element.iterancestors()))


def _is_prompt(text: str) -> bool:
    return is_site_wording(text) and bool(
        re.match(r"share\b.*:|share (?:this|on|via)|.*teilen", text, re.IGNORECASE)
    )


def _unlinked(element: Element) -> Iterator[str]:
    if (element.tag == "a" and _is_link(element)) or element.tag in ("script", "style", "svg", "button"):
        return
    yield " ".join((element.text or "").split())
    for child in element:
        yield from _unlinked(child)
        yield " ".join((child.tail or "").split())


def _has_no_text_of_its_own(parent: Element) -> bool:
    """Whether it holds only blocks and links, so that such a link stands between paragraphs."""
    if not BLOCKS.fullmatch(parent.tag) or parent.tag in _CELLS:
        return False
    loose = (parent.text or "") + "".join(child.tail or "" for child in parent)
    inline = (child for child in parent if child.tag != "a" and not BLOCKS.fullmatch(str(child.tag)))
    return not re.search(r"\w", loose) and not any(map(shown_text, inline))


def _leads_elsewhere(box: Element, page_has_title: bool) -> bool:
    """Whether links are furniture. A lone one may be the title, and a list after a colon part of the text."""
    titles = [title for link in box.iter("a") if (title := shown_text(link))]
    if any(is_data_row(row) for row in box.iterancestors("tr")):
        return False
    before = box.getprevious()
    if before is not None and shown_text(before).endswith(":"):
        return False
    if all(map(is_site_wording, titles)):
        return True
    labels = [text for text in _unlinked(box) if re.search(r"\w", text)]
    if any(not DATE.search(label) for label in labels) or _LABEL.match(titles[0]):
        return True
    if DATE.search(shown_text(box)) and ":" in titles[0] and page_has_title:
        return True  # a dated title that is not the page's own
    return len(titles) > (1 if next(box.iter("h2"), None) is None else 2)


def _is_teaser(element: Element) -> bool:
    return any(map(_is_link, element.iter("a"))) and not has_heading(element)


def _is_named_teaser(element: Element) -> bool:
    """Whether the page calls it a box of links, and much of its text is linked."""
    if not _NAMES.search(f"{element.get('class', '')} {element.get('id', '')}") or not _is_teaser(element):
        return False
    linked = sum(len(shown_text(link)) for link in element.iter("a"))
    return 4 * linked > len(shown_text(element))
