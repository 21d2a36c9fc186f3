"""Markdown and TeX, as converters leave them in text, reduced to the words they print."""

import html
import re
from collections.abc import Callable

from caparse.read.characters import clean, superscript

_SIGNS = {
    "times": "*",
    "cdot": "*",
    "div": "/",
    "rightarrow": "->",
    "to": "->",
    "euro": "€",
    "texteuro": "€",
    "pounds": "£",
    "textbullet": "•",
    "textgreater": ">",
    "textless": "<",
    "ss": "ß",
    "quad": " ",
    "qquad": " ",
    "left": "",
    "right": "",
    "noindent": "",
    "centering": "",
    "par": "",
    "newline": " ",
    "displaystyle": "",
}
_ACCENTS = {'"': "\u0308", "'": "\u0301", "`": "\u0300"}
_WRAPPER = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt|sc|normal)?|math(?:rm|bf|it|sf)|emph|underline|mbox|url|operatorname|title"
    r"|href\{[^{}]*\}|multicolumn\{\d+\}\{[^{}]*\}) ?\{([^{}]*)\}"
)
_FRACTION = re.compile(r"\\[dt]?frac ?\{([^{}]*)\} ?\{([^{}]*)\}")
# A dollar sign before a space or a figure, or after a letter as in US$, is money.
_MATH = re.compile(r"\$\$(.+?)\$\$|(?:(?<![\w\\])\$(?=\S)|\$(?=\^))([^$]*[^\s$])\$(?!\d)|\\\((.{1,300}?)\\\)")

_Replacement = str | Callable[[re.Match[str]], str]
_MARKDOWN: tuple[tuple[re.Pattern[str], _Replacement], ...] = (
    (re.compile(r"!?\[([^\[\]]*)\]\((?:https?:|mailto:|www\.|[/#.]|\w+\.\w)[^()]*\)"), r"\1"),
    (re.compile(r"<((?:https?://|www\.)[^\s<>]+)>"), r"\1"),
    (re.compile(r"<sup>([^<]*)</sup>"), lambda match: superscript(match[1])),
    (re.compile(r"<br ?/?>"), " "),
    (re.compile(r"</?(?:b|i|u|em|strong|sub)>"), ""),
    # Strong emphasis may open on one line and close on another, so each mark goes on its own.
    (
        re.compile(r"(?<![\w*])\*{2,3}(?=[^\s*])|(?<=[^\s*])\*{2,3}(?![\d*])|\b__(?=[^\W_])|(?<=[^\s_])__\b"),
        "",
    ),
    (re.compile(r"(?<![\w*\\)])\*(?=\w)([^*]*[^\s*])\*(?![\w*])"), r"\1"),
    (re.compile(r"\b_([^_]+)_\b"), r"\1"),
    (re.compile(r"(?<!\w)`([^`]+)`(?!\w)"), r"\1"),
    (re.compile(r"\\([-&%$#_*|.+>()\[\]`])"), r"\1"),
    (re.compile(r"&#?\w+;"), lambda match: html.unescape(match[0])),
)
_HAS_MARKUP = re.compile(r"[\\$*_`\[<&]")


def plain_words(text: str) -> str:
    """The text without its markup, cleaned."""
    if _HAS_MARKUP.search(text):
        text = _MATH.sub(_formula, text)
        if "\\" in text:
            text = _without_commands(text)
        for pattern, replacement in _MARKDOWN:
            text = pattern.sub(replacement, text)
    return clean(text)


def _formula(match: re.Match[str]) -> str:
    text = match[1] or match[2] or match[3]
    text = re.sub(r"\^\{([^{}]*)\}|\^(\d)", lambda raised: superscript(raised[1] or raised[2] or ""), text)
    text = re.sub(r"_\{(\w*)\}|_(\d)", r"\1\2", text)
    return _without_commands(text).replace("{", "").replace("}", "")


def _without_commands(text: str) -> str:
    text = re.sub(r"\\([\"'`])(?:\{(\w)\}|(\w))", lambda m: (m[2] or m[3]) + _ACCENTS[m[1]], text)
    text = re.sub(r"\\textsuperscript\{([^{}]*)\}", lambda match: superscript(match[1]), text)
    text = re.sub(r"\\([a-z]+)\b(?:\{\})?", lambda match: _SIGNS.get(match[1], match[0]), text)
    for _ in range(4):  # commands nest, but not deeply
        text = _FRACTION.sub(_quotient, _WRAPPER.sub(r"\1", text))
    return re.sub(r"\\\\\s*$|\\[,;: ]|\\$", " ", text)


def _quotient(match: re.Match[str]) -> str:
    terms = (f"({term})" if re.search(r"[+*/]| - |\d-", term) else term for term in match.groups())
    return " / ".join(terms)
