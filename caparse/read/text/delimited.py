"""Table rows whose cells are set off by tabs, pipes or the ampersands of TeX."""

import re

_PIPE = re.compile(r"(?<!\\)[|│║]")
_AMPERSAND = re.compile(r"(?<!\\)&")
_TEX_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|cline\{[^{}]*\})")
_BORDER = re.compile(r"[-=_*+|:\s\u2500-\u257f]+")
_STROKE = re.compile(r"[-=_─═━]{3}|\*\s?\*\s?\*|\|\s*:?-+:?\s*\|.*-|^[\s|]+$")


def is_border(line: str) -> bool:
    """A rule, a heading's underline, or a row with nothing in it."""
    return bool(_BORDER.fullmatch(line) and _STROKE.search(line))


def is_grid_border(line: str) -> bool:
    """A border of the kind that is drawn round every row, so that a row may take several lines."""
    return line.lstrip()[:1] in "+┌├╞╔╠" and is_border(line)


def split_row(line: str) -> list[str] | None:
    """The cells of a line with tabs or pipes."""
    if _PIPE.search(line):
        cells = _PIPE.split(line.strip())
        fenced = not cells[0]
        # Without an opening pipe, "label | " has an empty value, and "a | b |" merely closes.
        if not cells[-1] and (fenced or len(cells) > 2):
            cells.pop()
        return cells[1:] if fenced else cells
    return line.split("\t") if "\t" in line else None


def split_tex_rows(line: str) -> list[list[str]]:
    """The rows in one line of a tabular environment."""
    rows = re.split(r"\\\\(?:\[[^\[\]]*\])?", _TEX_RULE.sub("", line))
    return [_AMPERSAND.split(row) for row in rows if row.strip()]
