/** Typing a value, which the store checks while it is typed. */
const CHECK_AFTER_MILLISECONDS = 120;
const EXAMPLES = {
  amount: "As the notice spells it: SEK 9,50",
  figure: "As the notice spells it: 1,25",
  integer: "A whole number",
  date: "As the notice spells it: 28 April 2027",
  boolean: "yes or no",
  list: "One or more, with commas",
  choice: "Type or choose",
};

function checkWhileTyping(input, path) {
  let timer;
  input.oninput = () => {
    clearTimeout(timer);
    const value = input.value;
    if (!value.trim()) return tell("", "");
    timer = setTimeout(async () => {
      const answer = await request(`actions/${shown.entry.id}/check`, { field: path, value })
        .catch((error) => ({ fault: error.message }));
      if (!input.isConnected || input.value !== value) return;
      input.ariaInvalid = String(Boolean(answer.fault));
      if (answer.fault) tell(answer.fault, "bad");
      else tell([`Reads as ${answer.value}.`, ...answer.warnings].join(" "), answer.warnings.length ? "doubtful" : "good");
    }, CHECK_AFTER_MILLISECONDS);
  };
}

/** `settles` is the key of the finding that this one value answers, if there is one. */
function editField(path, settles) {
  const { label, text, kind, choices: allowed } = shown.inputs[path] ?? { label: path, text: "", choices: [] };
  const input = el("input", { name: "value", value: text, required: true, spellcheck: false, placeholder: EXAMPLES[kind] ?? "" });
  const offered = kind === "boolean" ? ["yes", "no"] : allowed.map((choice) => choice.replaceAll("_", " "));
  const list = el("datalist", { id: "choices" }, offered.map((value) => el("option", { value })));
  if (offered.length) input.setAttribute("list", list.id);
  const { note, row } = noteRow("Save");
  const save = (value) => decide({ kind: "correct", field: path, value, note: note.value, settles }, `${label} ${value === "null" ? "removed" : "saved"}`);
  const remove = text && Object.assign(button(".link", () => save("null"), "Remove"), { title: "Take this value out of the record" });
  checkWhileTyping(input, path);
  openPrompt([el("div.controls", {}, el("label", {}, el("span", {}, label), input), list, remove), verdictLine(), row], () => save(input.value));
}

/** Any field, stated or not. Those that the selected finding is about come first. */
function chooseField() {
  const asked = (selected.item.corrections ?? []).map(([path]) => path);
  const rank = ({ path }) => (asked.includes(path) ? 0 : path.startsWith("events.") ? 1 : path.includes(".") ? 3 : 2);
  const options = Object.values(shown.inputs).sort((a, b) => rank(a) - rank(b))
    .map(({ path, label, text }) => ({ label, hint: inWords(text) || "add", choose: () => editField(path) }));
  openPicker("Field", "Which field? Such as: ex date", options);
}

function removeEvent(group) {
  const remove = (note) => decide({ kind: "correct", field: group.event, value: "null", note }, `Removed the ${group.title}`);
  confirmWithNote(`Take the ${group.title} and all its terms out of this action?`, "Remove", remove);
}
