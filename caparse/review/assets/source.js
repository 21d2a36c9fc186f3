/** The pane with the documents. A place is [document number, mark number]. */
const source = { documents: [], current: 0, markElements: new Map(), onMark: null };

function registerMark(element, numbers) {
  const marks = numbers.map((it) => source.documents[source.current].marks[it]);
  element.classList.toggle("fault", marks.some((mark) => mark.fault));
  element.classList.toggle("faint", marks.every((mark) => mark.faint));
  // Where marks overlap, the shortest is the one that was aimed at.
  const shortest = numbers[marks.indexOf(marks.toSorted((a, b) => extent(a) - extent(b))[0])];
  element.onclick = () => source.onMark([source.current, shortest]);
  for (const it of numbers) {
    if (!source.markElements.has(it)) source.markElements.set(it, []);
    source.markElements.get(it).push(element);
  }
  return element;
}

const extent = (mark) => mark.spans.reduce((sum, [, start, end]) => sum + end - start, 0);

function imagePage(page, marks) {
  const image = el("img", { loading: "lazy", src: mode.imageSource(page.image), alt: `Page ${page.number}` });
  // The page has its size before the picture has come, so that a mark can be scrolled to at once.
  image.style.aspectRatio = `${page.image.width} / ${page.image.height}`;
  const boxes = [...marks.entries()]
    .sort(([, a], [, b]) => extent(b) - extent(a))
    .flatMap(([markNumber, mark]) => (mark.boxes ?? []).filter(([on]) => on === page.number).map(([, ...box]) => {
      const element = el("div.mark");
      ["left", "top", "width", "height"].forEach((side, at) => (element.style[side] = `${box[at]}%`));
      return registerMark(element, [markNumber]);
    }));
  return el("div.page", {}, image, boxes);
}

function markedLine([lineNumber, text, opensBlock], spans = []) {
  const chars = Array.from(text); // Offsets count code points, as Python does.
  const cuts = [...new Set([0, chars.length, ...spans.flatMap((span) => [span.start, span.end])])];
  cuts.sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, at) => {
    const piece = chars.slice(cuts[at], end).join("");
    const covering = spans.filter((span) => span.start < end && span.end > cuts[at]);
    return covering.length ? registerMark(el("mark.mark", {}, piece), covering.map((span) => span.mark)) : piece;
  });
  const line = el(opensBlock ? "div.line.opens" : "div.line", {}, pieces);
  line.dataset.number = lineNumber;
  return line;
}

function spansByLine(marks) {
  const byLine = [];
  marks.forEach(({ spans }, mark) => {
    for (const [line, start, end] of spans) (byLine[line] ??= []).push({ start, end, mark });
  });
  return byLine;
}

function textPage(page, spans, titled) {
  const lines = page.lines.map((line, at) => markedLine(line, spans[page.first_line + at]));
  return el("div.page.text", {}, titled && el("h3", {}, `Page ${page.number}`), lines);
}

function showDocument(position) {
  source.current = position;
  source.markElements = new Map();
  const { pages, marks, note, is_pdf: isPdf } = source.documents[position];
  const spans = spansByLine(marks);
  const asText = $("#as-text").checked;
  $("#text-switch").hidden = !pages.some((page) => page.image);
  $("#source-note").textContent = note ?? "";
  $$("#documents button").forEach((button, at) => button.setAttribute("aria-pressed", at === position));
  fill($("#pages"), pages.map((page) => (page.image && !asText ? imagePage(page, marks) : textPage(page, spans, isPdf))));
  $("#pages").scrollTop = 0;
}

/** A document of which only passages are at hand, set out as pages with one mark for each passage. */
function laidOut({ quotes, ...about }) {
  const pages = [];
  const marks = [];
  const inOrder = [...quotes.entries()].sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1]);
  inOrder.forEach(([mark, [page, line, text]], row) => {
    if (pages.at(-1)?.number !== page) pages.push({ number: page, first_line: row, lines: [] });
    pages.at(-1).lines.push([line, text, true]);
    marks[mark] = { spans: [[row, 0, Array.from(text).length]], faint: true };
  });
  return { ...about, pages, marks };
}

/** With `stay`, the same action is shown anew, and the document on show keeps its place. */
function showSources(documents, onSwitch, { stay = false } = {}) {
  const kept = stay ? documents.findIndex((it) => it.checksum === source.documents[source.current].checksum) : -1;
  const scrolled = $("#pages").scrollTop;
  source.documents = documents.map((it) => (it.quotes ? laidOut(it) : it));
  fill($("#documents"), documents.map(({ name, file, about }, position) =>
    Object.assign(button("", () => onSwitch(position), name, el("small", {}, about)), { title: file })));
  showDocument(Math.max(0, kept < 0 ? documents.findIndex((it) => !it.superseded) : kept));
  if (kept >= 0) $("#pages").scrollTop = scrolled;
}

/** Highlights one of the places: in the document on show if it has one, else in the first that does. */
function highlight(places, { stay = false } = {}) {
  $$("#pages .selected").forEach((element) => element.classList.remove("selected"));
  const place = places.find(([position]) => position === source.current) ?? (!stay && places[0]);
  if (!place) return;
  if (place[0] !== source.current) showDocument(place[0]);
  const elements = source.markElements.get(place[1]) ?? [];
  elements.forEach((element) => element.classList.add("selected"));
  if (elements.length) bringIntoView(elements[0].getBoundingClientRect(), $("#pages"));
}

function bringIntoView(box, pane) {
  const view = pane.getBoundingClientRect();
  const margin = view.height / 8;
  if (box.top < view.top + margin || box.bottom > view.bottom - margin) {
    pane.scrollTop += box.top - view.top - view.height / 3;
  }
}
