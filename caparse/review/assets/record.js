/** The panes with findings and fields. Each selectable row carries its `item`, which has its places. */
let selected = null;
let unfolded = null; // The finding last selected stays in view while the fields are looked at.

function pick(spec, item, ...children) {
  const row = el(`button.pick.${spec}`, { type: "button", tabIndex: -1, item }, children);
  row.onclick = () => select(row);
  return row;
}

function select(row) {
  selected?.removeAttribute("aria-current");
  if (selected) selected.tabIndex = -1;
  selected = row;
  row.setAttribute("aria-current", "true");
  row.tabIndex = 0;
  if (row.matches(".finding")) {
    unfolded?.parentElement.classList.remove("unfolded");
    (unfolded = row).parentElement.classList.add("unfolded");
  }
  row.closest("details")?.setAttribute("open", "");
  mode.onSelect(row);
  row.focus({ preventScroll: true });
  (row.closest("#findings li") ?? row).scrollIntoView({ block: "nearest" });
  highlight(row.item.places);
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

/** One line, which unfolds when it is selected. */
function findingRow(finding) {
  const { key, open, settled, severity, message, code, text } = finding;
  const [state, sign] = !key ? ["info", "i"] : open ? ["open", "!"] : ["settled", "✓"];
  return el(`li.${state}`, {}, pick(`finding.${state}`, finding,
    el("span.sign", { role: "img", ariaLabel: state }, sign),
    el("span.message", {}, message),
    where(finding),
    text && el("q", {}, text),
    el("span.about", {}, el("code", {}, `${severity} ${code}`), settled && ` · settled by ${settled.by}${settled.note && `: ${settled.note}`}`),
  ));
}

const OUR_WORDS = new Map([["true", "yes"], ["false", "no"], ["r_factor", "R-factor"], ["isin_change", "ISIN change"]]);
const inWords = (value) => OUR_WORDS.get(value) ?? (/^[a-z_]+$/.test(value) ? value.replaceAll("_", " ") : value);

function fieldRow(field) {
  const value = field.value === null ? el("span.unstated", {}, "not stated") : inWords(field.value);
  return pick(field.flagged ? "field.flagged" : "field", field,
    el("span", {}, field.label),
    el("span", {}, value, field.corrected && [" ", el("span.badge.accepted", {}, "corrected")]),
    where(field),
  );
}

function fieldGroup(group) {
  const { title, fields, folded: isFolded } = group;
  const rows = fields.map(fieldRow);
  if (!isFolded) return Object.assign(section(title, rows), { group });
  const open = fields.some((field) => field.flagged);
  return el("details", { open }, el("summary", {}, `${title} (${number(fields.length)})`), rows);
}

function historyEntry({ dated, kind, summary, about, decision }) {
  return el(decision?.undone_by ? "li.undone" : "li", { decision },
    el("span.quiet", {}, dated ? longDate(dated) : "undated"),
    el("span", {}, el("b", {}, kind), " ", summary, about && el("small", {}, about)),
  );
}

const section = (title, rows) => rows.length > 0 && el("section", {}, el("h2", {}, title), rows);

function showFindings(findings) {
  const flags = findings.filter((finding) => finding.key);
  const open = flags.filter((flag) => flag.open).length;
  $("#findings").hidden = !findings.length;
  $("#tally").textContent = !flags.length ? "" : open ? `${number(open)} of ${number(flags.length)} open` : "all settled";
  fill($("#findings ol"), findings.map(findingRow));
}

function showRecord(detail) {
  const disagreement = ({ title, fields }) => [el("h3", {}, title), fields.map(fieldRow)];
  const groups = (isFolded) => detail.groups.filter((group) => group.folded === isFolded).map(fieldGroup);
  selected = unfolded = null;
  showFindings(detail.findings);
  fill($("#fields"),
    section("The documents disagree", detail.disagreements.map(disagreement)),
    groups(false),
    section("Superseded values", detail.superseded.map(fieldRow)),
    el("section", {}, el("h2", {}, "History"), el("ol.history", {}, detail.history.map(historyEntry))),
    groups(true),
  );
}

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = $$("#record details:not([open])");
  openedForPrint.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => openedForPrint.forEach((details) => (details.open = false)));
