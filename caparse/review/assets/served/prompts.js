/** The small forms that open beside what they are about. One is open at a time. */
const PICKER_ROWS = 5;
let promptOpener = null;

function closePrompt({ refocus = true } = {}) {
  const form = $("form.prompt");
  if (!form) return;
  form.remove();
  if (refocus) (opened ? selected : promptOpener)?.focus({ preventScroll: true });
}

/** Below the selected row, or below a row of the overview. Enter submits, and Esc closes. */
function openPrompt(children, submit, below = selected) {
  closePrompt({ refocus: false });
  promptOpener = document.activeElement;
  const form = el("form.prompt", { autocomplete: "off" }, children);
  form.onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  form.onkeydown = (event) => {
    if (event.key === "Escape") closePrompt();
    if (event.key === "Escape" || (event.key === "Enter" && event.repeat)) event.preventDefault();
  };
  below.after(form);
  $("input", form).focus({ preventScroll: true });
  $("input", form).select();
  (form.closest("#findings ol > li") ?? form).scrollIntoView({ block: "nearest" });
  form.scrollIntoView({ block: "nearest" });
}

/** Tells how the input was read, or why it was refused. With no form open, a toast does. */
function tell(text, tone) {
  const line = $("form.prompt .verdict");
  if (!line) return toast(text);
  Object.assign(line, { textContent: text, className: `verdict ${tone}` });
  line.closest("form").scrollIntoView({ block: "nearest" });
}

const verdictLine = () => el("p.verdict", { role: "status" });

function noteRow(label, { required = false } = {}) {
  const note = el("input", { name: "note", ariaLabel: "Note", required, placeholder: required ? "Why?" : "Note for the history (optional)" });
  const row = el("div.controls", {}, note,
    el("button.primary", {}, kbd("Enter"), label),
    button("", () => closePrompt(), kbd("Esc"), "Cancel"));
  return { note, row };
}

/** Says what will happen, and takes a note. */
function confirmWithNote(question, label, act, { below, required } = {}) {
  const { note, row } = noteRow(label, { required });
  openPrompt([el("p", {}, question), row, verdictLine()], () => act(note.value), below);
}

/** A search box over `options`, each with `label`, `hint` and `choose`. */
function openPicker(title, placeholder, options) {
  const search = el("input", { type: "text", ariaLabel: title, placeholder, spellcheck: false });
  const list = el("ul.picker", { role: "listbox", ariaLabel: title });
  let [found, at] = [[], 0];
  const optionRow = (option, position) => el("li", { role: "option", ariaSelected: String(position === at), onclick: option.choose },
    el("span", {}, option.label), el("span.quiet", {}, option.hint));
  const draw = () => {
    const first = Math.max(0, at - PICKER_ROWS + 1);
    const rows = found.slice(first, first + PICKER_ROWS).map((option, offset) => optionRow(option, first + offset));
    const more = found.length - first - rows.length;
    fill(list, rows, (more > 0 || !rows.length) && el("li.quiet", {}, rows.length ? `${number(more)} more; type to narrow` : "Nothing matches"));
  };
  search.oninput = () => {
    const matches = holdsWords(search.value);
    [found, at] = [options.filter((option) => matches((option.searchText ??= folded(option.label)))), 0];
    draw();
  };
  search.onkeydown = (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    at = Math.max(0, Math.min(found.length - 1, at + by));
    draw();
  };
  search.oninput();
  const cancel = button("", () => closePrompt(), kbd("Esc"), "Cancel");
  openPrompt([el("div.controls", {}, search, cancel), list], () => found[at]?.choose());
}
