"""A saved web page to Document: its content as paragraphs and rows, the site around it as asides."""

import re
from typing import Literal

from lxml import etree

from caparse.read.characters import clean, superscript
from caparse.read.codes import ReadCode
from caparse.read.decoding import decode_text
from caparse.read.document import Block, Cell, Document, Doubt, Line
from caparse.read.html.elements import (
    BLOCKS,
    UNSEEN,
    Element,
    has_heading,
    is_data_row,
    is_raised,
    linear_math,
    shown_text,
)
from caparse.read.html.links import find_link_furniture

_CHARSET = re.compile(rb"""<(?:meta[^<>]+charset|\?xml[^<>]+encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_CHROME = frozenset({"head", "nav", "dialog", "noscript", "button", "del", "s", "strike"})
_CHROME_ROLES = frozenset({"navigation", "banner", "contentinfo", "search", "dialog", "alertdialog", "menu"})
_CHROME_NAMES = re.compile(
    r"cookie|consent|breadcrumb|navbar|navigation|footer|(?:^|[-_ ])(?:nav|menu)(?:$|[-_ ])|(?:^| )sidebar",
    re.IGNORECASE,
)
_MASTHEAD_NAMES = re.compile(r"masthead|(?:^|site-| )header(?:$| )", re.IGNORECASE)
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_BROKEN_MARKUP = Doubt(
    ReadCode.DAMAGED, "The page's markup is too broken to read to its end. Save it again, or as text."
)


def read_html(data: bytes, charset: str | None = None) -> Document:
    """Reads a web page. `charset` is what a mail declares, and overrides the page's own claim."""
    declared = _CHARSET.search(data[:4096])
    text = decode_text(data, charset or (declared[1].decode() if declared else None))
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(text.replace("\x00", "").encode(errors="replace"), parser)
    if root is None:
        return Document("html", ())
    walker = _Walker(root)
    walker.walk(root, "paragraph")
    walker.end_block("paragraph")
    # The parser gives up silently on markup that is nested hundreds deep.
    gave_up = any(error.level_name == "FATAL" for error in parser.error_log)
    return Document("html", tuple(walker.blocks), (_BROKEN_MARKUP,) if gave_up else ())


def _content(root: Element) -> list[Element]:
    """The elements that the page marks as its content, if it marks any."""
    mains = [item for item in root.iter() if item.tag == "main" or item.get("role") == "main"]
    half = _length(root) / 2
    articles = [item for item in root.iter("article") if has_heading(item) or _length(item) > half]
    return [item for item in mains or articles if _length(item)]


def _length(element: Element) -> int:
    return len(shown_text(element))


_Kind = Literal["paragraph", "aside"]


class _Walker:
    """Lines are numbered as they are displayed, since a page's source is often one long line."""

    def __init__(self, root: Element) -> None:
        content = _content(root)
        self.length = _length(root)
        self.content = set(content)
        self.links = find_link_furniture(root)
        self.content_has_heading = any(map(has_heading, content))
        self.around_content = {ancestor for item in content for ancestor in item.iterancestors()}
        self.blocks: list[Block] = []
        self.lines: list[Line] = []
        self.words: list[str] = []
        self.number = 0
        self.in_content = False
        self.in_cell = False
        self.preformatted = False

    def walk(self, element: Element, outer: _Kind) -> None:
        tag = element.tag
        if not isinstance(tag, str) or tag in UNSEEN:
            return
        kind: _Kind = "aside" if outer == "aside" or self._is_chrome(element) else "paragraph"
        if tag == "br":
            self._end_line()
        elif is_raised(element) and kind == outer:
            self.words.append(superscript(shown_text(element)))
        elif tag == "math" and kind == outer:
            self.words.append(f" {linear_math(element)} ")
        elif tag == "tr" and kind == "paragraph" and not self.in_cell and is_data_row(element):
            self._add_row(element)
        elif kind != outer:
            self._add_aside(element)
        elif BLOCKS.fullmatch(tag):
            self.end_block(kind)
            self._walk_inside(element, kind)
            self.end_block(kind)
        else:
            self._walk_inside(element, kind)

    def _walk_inside(self, element: Element, kind: _Kind) -> None:
        before = self.in_content, self.preformatted
        self.in_content |= element in self.content
        self.preformatted |= element.tag == "pre" or "white-space:pre" in element.get("style", "").replace(
            " ", ""
        )
        self._add_text(element.text)
        for child in element:
            self.walk(child, kind)
            self._add_text(child.tail)
        self.in_content, self.preformatted = before

    def _is_chrome(self, element: Element) -> bool:
        if element in self.content or element in self.around_content or element.tag in ("html", "body"):
            return False
        if self.content and not self.in_content:
            return self.content_has_heading or not has_heading(element)
        if element in self.links or element.tag in _CHROME or element.get("role") in _CHROME_ROLES:
            return True
        if element.get("hidden") is not None or _HIDDEN.search(element.get("style", "")):
            return True
        names = f"{element.get('class', '')} {element.get('id', '')}"
        is_masthead = not self.in_content and (element.tag == "header" or _MASTHEAD_NAMES.search(names))
        if not (is_masthead or element.tag in ("footer", "aside") or _CHROME_NAMES.search(names)):
            return False
        # Whatever its name, what holds the page's heading or nearly all its text is not chrome.
        return not has_heading(element) and _length(element) < 0.9 * self.length

    def _add_aside(self, element: Element) -> None:
        """Set the element apart without ending the paragraph that it stands in."""
        if BLOCKS.fullmatch(element.tag):
            self.end_block("paragraph")
        interrupted = self.lines, self.words, self.in_cell
        self.lines, self.words, self.in_cell = [], [], False
        self._walk_inside(element, "aside")
        self.end_block("aside")
        self.lines, self.words, self.in_cell = interrupted

    def _add_row(self, row: Element) -> None:
        self.end_block("paragraph")
        cells: list[Cell] = []
        first = last = self.number
        self.in_cell = True
        for cell in row.iterchildren("td", "th"):
            self.number = first
            self._walk_inside(cell, "paragraph")
            self._end_line()
            span = cell.get("colspan", "")
            cells += [tuple(self.lines), *[()] * (int(span) - 1 if re.fullmatch(r"\d\d?", span) else 0)]
            self.lines, last = [], max(last, self.number)
        self.in_cell, self.number = False, last
        if any(cells):
            self.blocks.append(Block("row", tuple(cells)))

    def _add_text(self, text: str | None) -> None:
        if text and self.preformatted:
            *whole_lines, text = re.split(r"\r\n|\r|\n", text)
            for line in whole_lines:
                self.words.append(line)
                self._end_line()
        self.words.append(text or "")

    def _end_line(self) -> None:
        if text := clean("".join(self.words)):
            self.number += 1
            self.lines.append(Line(text, 1, self.number))
        self.words = []

    def end_block(self, kind: _Kind) -> None:
        self._end_line()
        if self.lines and not self.in_cell:
            self.blocks.append(Block(kind, (tuple(self.lines),)))
            self.lines = []
