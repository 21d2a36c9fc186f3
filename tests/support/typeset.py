"""Sample circulars as real PDFs, in layouts that differ as much as real producers do."""

import io
from dataclasses import dataclass
from functools import partial
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_LEFT
from reportlab.lib.pagesizes import A4, A5, LETTER, landscape
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate, Paragraph, Table

ADDRESS = ("Eurex Deutschland", "Börsenplatz 4", "60313 Frankfurt/Main", "www.eurex.com")
_BOLD = {"Helvetica": "Helvetica-Bold", "Times-Roman": "Times-Bold", "Courier": "Courier-Bold"}
_RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, colors.black)],
    "rows": [("LINEBELOW", (0, 0), (-1, -1), 0.5, colors.grey)],
    "shaded": [("ROWBACKGROUNDS", (0, 0), (-1, -1), [colors.whitesmoke, None])],
    "none": [],
}


@dataclass(frozen=True)
class Layout:
    name: str
    page: tuple[float, float] = A4
    margins: tuple[float, float, float, float] = (65, 70, 65, 90)
    """Left, top, right and bottom."""
    columns: int = 1
    font: str = "Helvetica"
    size: float = 10
    leading: float = 1.2
    paragraph_gap: float = 6
    justified: bool = False
    bullet: str = "•"
    rules: str = "grid"
    valign: str = "TOP"
    centred: bool = False
    padding: tuple[float, float] = (5, 3)
    """Beside, and above and below, the text of a cell."""
    label_width: float = 0.38
    wide_table_size: float = 8
    split_rows: bool = False
    furniture: tuple[str, ...] = ("number",)
    furniture_size: float = 7
    password: str | None = None

    def __str__(self):
        return self.name


LAYOUTS = (
    Layout("ruled", furniture=("number", "foot-line")),
    Layout("half-ruled", rules="rows", font="Times-Roman", size=11, furniture=("header", "foot-block")),
    Layout("borderless", rules="none", padding=(3, 1), label_width=0.3, bullet="-", furniture=()),
    Layout(
        "centred", rules="none", valign="MIDDLE", centred=True, label_width=0.25, furniture=("watermark",)
    ),
    Layout("narrow", margins=(130, 70, 130, 90), wide_table_size=10, padding=(2, 2), valign="MIDDLE"),
    Layout(
        "justified", A5, (45, 50, 45, 60), font="Times-Roman", justified=True, rules="shaded", leading=1.4
    ),
    Layout(
        "side-address",
        margins=(150, 70, 40, 70),
        rules="none",
        valign="BOTTOM",
        furniture=("margin-block", "rotated"),
        furniture_size=10,
    ),
    Layout("small-pages", (400, 260), (30, 40, 30, 45), split_rows=True, furniture=("header", "number")),
    Layout("landscape", landscape(LETTER), font="Courier", rules="rows", label_width=0.25, bullet="–"),
    Layout("two-columns", landscape(A4), (40, 60, 40, 70), columns=2, justified=True, rules="rows"),
    Layout("locked", LETTER, password="", furniture=("foot-block",), furniture_size=10, leading=1.5),
)


def typeset(circular, layout=LAYOUTS[0]):
    """The circular as a PDF. The same arguments give the same bytes."""
    stream = io.BytesIO()
    left, top, right, bottom = layout.margins
    width = (layout.page[0] - left - right - 30 * (layout.columns - 1)) / layout.columns
    height = layout.page[1] - top - bottom
    frames = [
        Frame(left + (width + 30) * n, bottom, width, height, 0, 0, 0, 0) for n in range(layout.columns)
    ]
    lock = None if layout.password is None else StandardEncryption(layout.password, "owner", strength=128)
    document = BaseDocTemplate(stream, pagesize=layout.page, invariant=True, encrypt=lock)
    document.addPageTemplates(PageTemplate(frames=frames, onPage=partial(_draw_furniture, layout)))
    document.build([_flowable(kind, content, layout, width) for kind, content in circular.parts])
    return stream.getvalue()


def _style(layout, size, **changes):
    alignment = TA_JUSTIFY if layout.justified else TA_LEFT
    usual = {"fontName": layout.font, "alignment": alignment, "spaceAfter": layout.paragraph_gap}
    return ParagraphStyle("", fontSize=size, leading=size * layout.leading, **usual | changes)


def _flowable(kind, content, layout, width):
    if kind == "table":
        return _table(content, layout, width)
    if kind == "bullet":
        style = _style(layout, layout.size, leftIndent=20, bulletIndent=6, bulletFontName=layout.font)
        return Paragraph(escape(content), style, bulletText=layout.bullet)
    font = layout.font if kind == "paragraph" else _BOLD.get(layout.font, layout.font)
    return Paragraph(
        escape(content), _style(layout, layout.size * (1.4 if kind == "title" else 1), fontName=font)
    )


def _table(rows, layout, width):
    count = len(rows[0])
    shares = [layout.label_width, 1 - layout.label_width] if count == 2 else [1 / count] * count
    alignment = {"alignment": TA_CENTER} if layout.centred else {}
    style = _style(layout, layout.size if count == 2 else layout.wide_table_size, spaceAfter=0, **alignment)
    beside, above = layout.padding
    padding = {"LEFT": beside, "RIGHT": beside, "TOP": above, "BOTTOM": above}
    return Table(
        [[Paragraph(escape(cell), style) for cell in row] for row in rows],
        colWidths=[share * width for share in shares],
        style=[
            *_RULES[layout.rules],
            ("VALIGN", (0, 0), (-1, -1), layout.valign),
            *((f"{side}PADDING", (0, 0), (-1, -1), amount) for side, amount in padding.items()),
        ],
        repeatRows=int(count > 2),
        splitInRow=int(layout.split_rows),
        splitByRow=int(not layout.split_rows),
        spaceAfter=layout.paragraph_gap,
    )


def _draw_furniture(layout, canvas, document):
    width, height = layout.page
    left, top, right, _ = layout.margins
    size = layout.furniture_size
    canvas.saveState()
    canvas.setFont(layout.font, size)
    if "number" in layout.furniture:
        canvas.drawCentredString(width / 2, 15, f"- {document.page} -")
    if "header" in layout.furniture:
        canvas.drawString(left, height - top / 2, "Eurex circular")
        canvas.drawRightString(width - right, height - top / 2, f"Page {document.page}")
    if "foot-line" in layout.furniture:
        canvas.drawString(left, 40, " | ".join(ADDRESS))
    for index, line in enumerate(ADDRESS):
        if "foot-block" in layout.furniture:
            canvas.drawString(left, 65 - index * size * 1.2, line)
        if "margin-block" in layout.furniture:
            canvas.drawString(25, height - 190 - index * size * 1.2, line)
    canvas.restoreState()
    if "rotated" in layout.furniture:
        _draw_turned(canvas, "For trading participants", (width - 15, height / 2), 90, size)
    if "watermark" in layout.furniture:
        _draw_turned(canvas, "SAMPLE COPY", (width / 2, height / 2), 45, 70)


def _draw_turned(canvas, text, centre, angle, size):
    canvas.saveState()
    canvas.translate(*centre)
    canvas.rotate(angle)
    canvas.setFont("Helvetica", size)
    canvas.setFillGray(0.8)
    canvas.drawCentredString(0, 0, text)
    canvas.restoreState()
