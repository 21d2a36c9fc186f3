/** What can be decided on the selected finding or field. A choice has a `key`, a `label` and an `act`. */
const choices = { finding: [], field: [] };

function take(path, stated) {
  return decide({ kind: "take", field: path, sha256: stated.sha256 }, `Took ${stated.value}`);
}

function takingChoices(finding) {
  const paths = finding.corrections.map(([path]) => path);
  const dispute = finding.code === "documents-disagree" && shown.disagreements.find((it) => paths.includes(it.path));
  if (!dispute) return [];
  const distinct = dispute.fields.filter((it, at) => it.correction && dispute.fields.findIndex((other) => other.value === it.value) === at);
  return distinct.slice(0, 9).map((stated, at) => ({
    key: String(at + 1),
    label: ["Take ", el("b", {}, stated.value), el("small", {}, stated.label)],
    act: () => take(dispute.path, stated),
    places: stated.places,
  }));
}

const described = ({ terms, day, ...action }) => `${companyOf(action)}: ${terms}${day ? `, ${longDate(day)}` : ""}`;

function pair(kind, other) {
  const [question, label, done] = kind === "same"
    ? [`Join this action with ${described(other)}? What differs between them will be flagged.`, "Join", "Joined"]
    : [`Keep this action apart from ${described(other)}?`, "Keep apart", "Kept apart"];
  confirmWithNote(question, label, (note) => decide({ kind, other_id: other.id, other_version: other.version, note }, done));
}

function chooseOtherAction() {
  const { id, company } = shown.entry;
  const options = actions.latestFirst.filter((other) => other.id !== id)
    .sort((a, b) => (b.company === company) - (a.company === company))
    .map((other) => ({ label: described(other), hint: other.id, searchText: searchText(other), choose: () => pair("same", other) }));
  openPicker("Other action", "Which action is the same? Company, ISIN, product or id", options);
}

function splitOffDocument() {
  if (source.documents.length < 2) return;
  const { name, checksum } = source.documents[source.current];
  const split = (note) => decide({ kind: "different", other_id: checksum, other_version: shown.entry.version, note }, `Split off ${name}`);
  confirmWithNote(`Make ${name} an action of its own, apart from the other documents?`, "Split off", split);
}

/** These point at the method's heading or an event's, but ask for what is absent below it. */
const ABOUT_NO_ONE_FIELD = ["missing-step", "cut-off"];

function correctingLabel(path, text, code) {
  if (code === "documents-disagree") return "Type another value";
  const label = shown.inputs[path]?.label.replace(/^.*: /, "") ?? path;
  const lowered = label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  return `${text ? "Correct" : path.endsWith(".new") ? "Add" : "Set"} ${lowered}`;
}

function correctingChoices({ corrections, key, code }) {
  if (!corrections.length || ABOUT_NO_ONE_FIELD.includes(code)) return [{ key: "c", label: "Set a field…", act: chooseField }];
  // Of a ratio or a list, one value may be only half the answer, so the finding is then left open.
  const settles = corrections.length === 1 ? key : undefined;
  return corrections.slice(0, 3).map(([path, text], at) =>
    ({ key: "c23"[at], label: correctingLabel(path, text, code), act: () => editField(path, settles) }));
}

/** The group of the event that one of these paths lies in. */
const eventOf = (paths) => shown.groups.find(({ event }) => event && paths.some((path) => path.startsWith(`${event}.`)));

function findingChoices(finding) {
  const { key, settled, other_id: otherId } = finding;
  if (settled) return [{ label: "Open it again", act: () => undoDecision(settled) }];
  if (!finding.open) return [];
  const other = shown.others[otherId];
  const event = finding.code === "missing-terms" && eventOf(finding.corrections.map(([path]) => path));
  const taking = takingChoices(finding);
  const settle = (note) => decide({ kind: "settle", key, note }, `Settled ${finding.code}`);
  const markHarmless = (note) => decide({ kind: "harmless", key, note }, "Marked harmless for this store");
  return [
    ...taking,
    ...(other ? [
      { key: "s", label: "Same action", act: () => pair("same", other) },
      { key: "x", label: "Different actions", act: () => pair("different", other) },
      { key: "o", label: "Open the other", act: () => (location.hash = linkTo(other.id)) },
    ] : correctingChoices(finding)),
    event && { key: "r", label: `Remove the ${event.title}`, act: () => removeEvent(event) },
    !other && !taking.length && {
      key: "a",
      label: "Right as it is",
      act: () => confirmWithNote("Settle this finding, and leave the record as it is?", "Settle", settle),
    },
    finding.may_be_harmless && {
      key: "h",
      label: "Harmless everywhere",
      act: () => confirmWithNote("Never flag this clause again, in any notice of this store? It must match word for word, apart from the company's name.", "Mark harmless", markHarmless),
    },
  ].filter(Boolean);
}

function fieldChoices(field) {
  if (!field.correction) return [];
  const [path] = field.correction;
  const act = field.sha256 ? () => take(path, field) : () => editField(path);
  const event = eventOf([path]);
  return [{ key: "Enter", act }, { key: "c", act: () => editField(path) }, event && { key: "r", act: () => removeEvent(event) }].filter(Boolean);
}

/** A field's keys go first, and the others still reach the finding that is unfolded above it. */
function choose(key) {
  const withKey = (choice) => choice.key === key;
  const onField = choices.field.find(withKey);
  const choice = onField ?? choices.finding.find(withKey);
  if (choice && !onField && selected !== unfolded) select(unfolded);
  choice?.act();
  return Boolean(choice);
}

function choiceButton({ key, label, act, places }) {
  const onclick = (event) => {
    if (event.detail > 1) return; // The second half of a double click would land on the next finding, unseen.
    if (selected !== unfolded) select(unfolded);
    act();
  };
  const control = button("", onclick, key && kbd(key), label);
  if (places) control.onmouseenter = control.onfocus = () => highlight(places);
  return control;
}

function offerChoices(row) {
  closePrompt({ refocus: false });
  choices.field = row === unfolded ? [] : fieldChoices(row.item);
  choices.finding = unfolded ? findingChoices(unfolded.item) : [];
  if (row !== unfolded) return;
  $(".choices")?.remove();
  if (!choices.finding.length) return;
  const other = shown.others[row.item.other_id];
  const about = other && el("p", {}, "The other is ", el("b", {}, described(other)));
  row.after(el("div.choices", {}, about, choices.finding.map(choiceButton)));
  if (row.item.open) showField(row.item.corrections[0]?.[0]);
}

/** Brings the field that a finding is about into view below it. */
function showField(path) {
  $$(".field").find((row) => path && row.item.correction?.[0].startsWith(path))?.scrollIntoView({ block: "nearest" });
}

function undoDecision({ number: taken, kind }) {
  const what = kind === "accept" ? "the acceptance, which opens every finding that it waived" : "this decision";
  confirmWithNote(`Undo ${what}? It stays in the history.`, "Undo", (note) => decide({ kind: "undo", number: taken, note }, "Undone"));
}

/** The controls for the mouse: on each field, on each event, and on each decision in the history. */
function addControls() {
  $("#split-off").hidden = source.documents.length < 2;
  for (const row of $$(".field").filter(({ item }) => item.correction)) {
    row.append(el("span.edit", { ariaHidden: "true" }, row.item.sha256 ? "Take" : row.item.value === null ? "Add" : "Edit"));
    row.addEventListener("click", (event) => event.target.matches(".edit") && choose("Enter"));
    row.ondblclick = () => row.item.sha256 || choose("Enter");
  }
  for (const section of $$("#fields section").filter(({ group }) => group?.event)) {
    const remove = () => {
      select($(".field", section));
      removeEvent(section.group);
    };
    $("h2", section).append(button(".link", remove, "Remove event"));
  }
  for (const line of $$(".history li").filter(({ decision }) => decision && decision.kind !== "undo" && !decision.undone_by)) {
    line.append(button(".link", () => decide({ kind: "undo", number: line.decision.number }, "Undone"), "Undo"));
  }
}
