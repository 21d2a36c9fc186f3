"""A site's buttons, menus and lists of other notices, as they stand in a printed or a copied page."""

import re
from collections.abc import Sequence
from functools import lru_cache

from caparse.read.cues import word_set
from caparse.read.furniture.entries import Entry, rest_of_block, sentences

_UNMISTAKABLE = word_set(
    """
    print drucken teilen bookmark merken linkedin facebook twitter xing whatsapp youtube instagram rss
    imprint impressum privacy datenschutz sitemap login search suche home startseite menu menü regs back
    zurück skip cookies newsletter accept decline akzeptieren ablehnen en english
    """
)
_SITE_WORDS = _UNMISTAKABLE | word_set(
    """
    share this page article to top overview list on via by e mail email x pdf download save send copy link
    next previous contact us about legal disclaimer terms of use policy notice settings accept decline all
    main content eurex markets trade clear data rules support find equity options dividend derivatives
    corporate actions circulars newsboard news de en deutsch english and the seite diese artikel per auf als
    herunterladen speichern senden empfehlen kopieren zur zum übersicht liste nach oben weiter kontakt über
    uns rechtliches hinweise einstellungen alle akzeptieren ablehnen inhalt märkte handel daten regelwerke
    finden rundschreiben kapitalmaßnahmen und
    """
)
_WORD = re.compile(r"\w+")

OTHER_NOTICES = re.compile(
    r"(?:related|similar|more|other|further|latest|recent) (?:news|notices|articles|links|content|topics"
    r"|circulars|announcements|corporate actions?(?: information)?)|related|see also|read more|you (?:may"
    r"|might) also (?:like|be interested in)|siehe auch|mehr zum thema|(?:weitere|ähnliche|verwandte"
    r"|aktuelle|neueste|weiterführende) (?:meldungen|mitteilungen|nachrichten|artikel|links|themen"
    r"|rundschreiben|kapitalmaßnahmen)|das könnte sie auch interessieren",
    re.IGNORECASE,
)
"""A heading that can only stand above links."""
MORE_INFORMATION = re.compile(
    r"(?:further|more|related|additional) information|weiter(?:führend)?e informationen|downloads?|links"
    r"|next|previous|nächste|vorherige",
    re.IGNORECASE,
)
"""A heading that may stand above links, or above a part of the notice."""
DATE = re.compile(
    r"\d\d?\.? [A-ZÄ][a-zä]{2,8}\.? \d{4}|[A-Z][a-z]{2,8}\.? \d\d?, \d{4}|\d\d?[./]\d\d?[./]\d{4}"
    r"|\d{4}-\d\d-\d\d"
)
UPDATE = re.compile(
    r"\W*(?:update|correction|note|attention|aktualisierung|korrektur|hinweis|achtung)", re.IGNORECASE
)
_TITLE = re.compile(r"[^:]{3,60}: [^:]{3,60}[^.:]")
_FOOT = re.compile(
    r"(?:©|Copyright ©?) ?(?:[A-Z\d][\w-]*\b,? ?){1,6}\.?(?: All rights reserved\.?"
    r"| Alle Rechte vorbehalten\.?)?|[|·›» ]+"
)
_COOKIES = re.compile(
    r"(?:this (?:web)?site|we|diese (?:web)?s(?:e)?ite|wir) (?:uses?|verwende[tn]) cookies", re.IGNORECASE
)


def find_site_text(entries: Sequence[Entry]) -> set[int]:
    """The indexes of the entries that belong to the site and not to the notice on it."""
    found: set[int] = set()
    for index, (text, _, line) in enumerate(entries):
        if index in found or not _may_be_site_text(text):
            continue
        if is_heading_of_links(text):
            found.update(_other_notices(entries, index))
        elif _FOOT.fullmatch(text) or (_is_menu(text) and _stands_alone(entries, index)):
            found.update(_menu_around(entries, index))
        elif _COOKIES.match(text) and not line:
            rest = rest_of_block(entries, index)
            if all("cookie" in sentence.lower() for sentence in sentences(entries, rest)):
                found.update(rest)
    return found


@lru_cache(maxsize=4096)
def _may_be_site_text(text: str) -> bool:
    """Most lines come again in the next circular, so this is asked once for each."""
    return bool(is_heading_of_links(text) or _FOOT.fullmatch(text) or _is_menu(text) or _COOKIES.match(text))


def is_heading_of_links(text: str) -> bool:
    """Whether the text is "Related notices", "Further information" or the like."""
    text = text.rstrip(": ")
    return bool(OTHER_NOTICES.fullmatch(text) or MORE_INFORMATION.fullmatch(text))


def is_site_wording(text: str) -> bool:
    """Whether the text has only words that a site puts on its buttons and in its menus."""
    return _SITE_WORDS.issuperset(_WORD.findall(text.lower()))


def _is_menu(text: str) -> bool:
    """Whether the text is site wording that no notice could have, such as "Share Print"."""
    first = _WORD.search(text)
    if not first or first[0].lower() not in _SITE_WORDS:
        return False
    words = _WORD.findall(text)
    # A single word in capitals may be a product's code.
    signs = words if sum(map(str.isupper, words)) > 1 else [word for word in words if not word.isupper()]
    return is_site_wording(text) and not _UNMISTAKABLE.isdisjoint(map(str.lower, signs)) and text[-1] != "."


def _menu_around(entries: Sequence[Entry], index: int) -> range:
    """This line of a menu, and the lines of site wording that it wraps from or into."""

    def goes_on(other: int) -> bool:
        if not 0 <= other < len(entries):
            return False
        text, block, _ = entries[other]
        is_wrapped = block == entries[index].block or (other > index and text[0].islower())
        return is_wrapped and is_site_wording(text) and not text.endswith(".")

    first = last = index
    while goes_on(first - 1):
        first -= 1
    while goes_on(last + 1):
        last += 1
    return range(first, last + 1)


def _stands_alone(entries: Sequence[Entry], index: int) -> bool:
    """Whether the line is no wrapped part of a sentence."""
    entry = entries[index]
    is_announced = index > 0 and entries[index - 1].text.endswith(":")
    before = entries[index - 1].text if entry.line or is_announced else "."
    is_last = index + 1 == len(entries) or entries[index + 1].block != entry.block
    after = "A" if is_last else entries[index + 1].text
    return (
        not entry.text[0].islower()
        and (before[-1] in ".!?" or is_site_wording(before))
        and (not after[0].islower() or is_site_wording(after))
    )


def _other_notices(entries: Sequence[Entry], heading: int) -> range:
    """The heading and the titles below it, if it has any."""
    end = heading + 1
    for index in range(heading + 1, len(entries)):
        title = DATE.sub("", entries[index].text).strip(" -|,")
        is_dated = bool(DATE.search(entries[index].text)) or index > end
        is_listed = is_dated or OTHER_NOTICES.fullmatch(entries[heading].text.rstrip(": "))
        if is_listed and _is_title(title):
            end = index + 1
        elif title or index > end:
            break
    return range(heading, end) if end > heading + 1 else range(0)


def _is_title(text: str) -> bool:
    return bool(_TITLE.fullmatch(text)) and not (UPDATE.match(text) or re.search(r"\d[.,]\d", text))
