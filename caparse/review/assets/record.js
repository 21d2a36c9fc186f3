/** The pane with findings and fields. Each selectable row carries its `item`: places and a correction. */
let selected = null;

function pick(spec, item, ...children) {
  const button = el(`button.pick.${spec}`, { type: "button", tabIndex: -1, item }, children);
  button.onclick = () => select(button);
  return button;
}

function select(button) {
  selected?.removeAttribute("aria-current");
  if (selected) selected.tabIndex = -1;
  selected = button;
  button.setAttribute("aria-current", "true");
  button.tabIndex = 0;
  button.closest("details")?.setAttribute("open", "");
  button.focus();
  highlight(button.item.places);
  offerCorrection(button.item.correction);
}

function selectMark([position, mark]) {
  const owner = $$(".pick").find(({ item }) => item.places.some(([d, m]) => d === position && m === mark));
  if (owner) select(owner);
}

function where({ places: [place] }) {
  if (!place) return el("span.where");
  const { marks, pages, is_pdf: isPdf } = source.documents[place[0]];
  const [[row]] = marks[place[1]].spans;
  const page = pages.findLast((it) => it.first_line <= row);
  const [line] = page.lines[row - page.first_line];
  return el("span.where", {}, isPdf ? `p. ${page.number}, line ${line}` : `line ${line}`);
}

function findingRow(finding) {
  return pick(`finding.${finding.severity}`, finding,
    el("span", {}, badge(finding.severity), el("code.quiet", {}, finding.code), where(finding)),
    el("span", {}, finding.message),
    finding.text && el("q", {}, finding.text),
  );
}

function fieldRow(field) {
  const value = field.value === null ? el("span.unstated", {}, "not stated") : field.value;
  return pick(field.flagged ? "field.flagged" : "field", field,
    el("span", {}, field.label),
    el("span", {}, value, field.corrected && [" ", el("span.badge.accepted", {}, "corrected")]),
    where(field),
  );
}

function fieldGroup({ title, fields, folded: isFolded }) {
  const rows = fields.map(fieldRow);
  if (!isFolded) return section(title, rows);
  const open = fields.some((field) => field.flagged);
  return el("details", { open }, el("summary", {}, `${title} (${number(fields.length)})`), rows);
}

function historyEntry({ dated, kind, summary, about }) {
  return el("li", {},
    el("span.quiet", {}, dated ? longDate(dated) : "undated"),
    el("span", {}, el("b", {}, kind), " ", summary, about && el("small", {}, about)),
  );
}

const section = (title, rows) => rows.length > 0 && el("section", {}, el("h2", {}, title), rows);

function showRecord(detail) {
  const disagreement = ({ title, fields }) => [el("h3", {}, title), fields.map(fieldRow)];
  const groups = (isFolded) => detail.groups.filter((group) => group.folded === isFolded).map(fieldGroup);
  selected = null;
  fill($("#record"),
    section("Findings", detail.findings.map(findingRow)),
    section("The documents disagree", detail.disagreements.map(disagreement)),
    groups(false),
    section("Superseded values", detail.superseded.map(fieldRow)),
    el("section", {}, el("h2", {}, "History"), el("ol.history", {}, detail.history.map(historyEntry))),
    groups(true),
  );
  $("#record").scrollTop = 0;
}

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = $$("#record details:not([open])");
  openedForPrint.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => openedForPrint.forEach((details) => (details.open = false)));
