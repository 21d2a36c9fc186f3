/** The mailed file changes nothing itself: it offers the commands that do. */
const decision = { action: null, path: null, key: null };

/** One word for a POSIX shell, without control characters that a terminal would obey when pasted. */
function shellWord(text) {
  const word = text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ");
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}

function command(verb, note, ...values) {
  const options = [...(note ? ["--note", note] : []), "--db", index.db];
  // After "--", a value that starts with a hyphen is not taken for an option.
  const words = values.some((value) => value.startsWith("-")) ? [...options, "--", ...values] : [...values, ...options];
  return ["caparse", verb, ...words].map(shellWord).join(" ");
}

/** Word by word, so that a line never breaks at a hyphen. */
function showCommand(code, text) {
  fill(code, text.split(/(?<= )/).map((word) => el("span", {}, word)));
}

function updateCommands() {
  const { action, path, key } = decision;
  const value = $("#value").value.trim();
  const note = $("#note").value.trim();
  $("#settle").hidden = !key;
  showCommand($("#settle code"), command("settle", note, action.id, key ?? "KEY"));
  showCommand($("#correct code"), command("correct", note, action.id, path ?? "FIELD", value || "VALUE"));
  $("#correct button").disabled = !path || !value;
}

function offerCommands({ entry }) {
  decision.action = entry;
  $("#note").value = "";
}

function offerForRow({ item }) {
  decision.key = unfolded?.item.open ? unfolded.item.key : null;
  offerCorrection(item.correction ?? item.corrections?.[0]);
}

function offerCorrection(correction) {
  const [path, value] = correction ?? [];
  decision.path = path;
  $("#value").value = value ?? "";
  $("#value").disabled = !path;
  $("#value-label").textContent = path ? "New value" : "Select a field";
  updateCommands();
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    toast(`Copied: ${text}`);
  } catch {
    prompt("The browser refused to copy. Copy the command from here:", text);
  }
}

function dismissalButton({ sha256 }) {
  const dismiss = command("accept", "Looked at and not needed", sha256.slice(0, 12));
  return Object.assign(button(".link", () => copy(dismiss), "Copy dismissal"), { title: dismiss });
}

function copyCommand(row) {
  if (!row.hidden && !$("button", row).disabled) copy($("code", row).textContent);
}

$("#value").oninput = $("#note").oninput = updateCommands;
$("#value").addEventListener("keydown", (event) => event.key === "Enter" && copyCommand($("#correct")));
for (const row of $$(".command")) $("button", row).onclick = () => copyCommand(row);
