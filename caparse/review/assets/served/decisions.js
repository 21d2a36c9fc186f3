/** Sending a decision, moving on to what is left, and undoing. */
let shown = null; // the details of the action on show, on which every decision is made
let busy = false;
const undoable = []; // this tab's decisions, each as the function that undoes it
const seenVersions = new Map();

/** Runs one change at a time, and shows why if it is refused. */
async function changing(work) {
  if (busy) return;
  document.body.ariaBusy = String((busy = true));
  try {
    await work();
  } catch (error) {
    if (error.status === CHANGED_MEANWHILE && opened) {
      await goTo(opened);
      showBanner("Nothing was decided: this action had changed meanwhile. It is now shown as it stands.");
    } else tell(error.message, "bad");
  } finally {
    document.body.ariaBusy = String((busy = false));
  }
}

async function sendDecision(id, version, decision) {
  const detail = learn(await request(`actions/${id}/decisions`, { ...decision, version }));
  seenVersions.set(detail.entry.id, detail.entry.version);
  return detail;
}

function offerUndo(message, undo) {
  undoable.push(undo);
  $("#undo").disabled = false;
  toast(message, button(".link", undoLatest, "Undo"));
}

function undoLatest() {
  if (!undoable.length) return toast("Nothing to undo from this visit. An action's history can undo earlier decisions.");
  changing(async () => {
    const undo = undoable.pop();
    $("#undo").disabled = !undoable.length;
    const id = await undo();
    await catchUp();
    if (id) await goTo(id);
    toast("Undone");
  });
}

const lastDecision = (detail) => detail.history.findLast((entry) => entry.decision).decision;

function undoOf(decision, detail, clausesBefore) {
  const { id } = detail.entry;
  if (decision.kind === "harmless") {
    const clause = index.clauses.findLast((it) => !clausesBefore.has(it.number) && it.by === index.by);
    return () => request(`clauses/${clause.number}/revoke`, {}).then(() => id);
  }
  const { number: taken } = lastDecision(detail);
  return () => sendDecision(id, seenVersions.get(id), { kind: "undo", number: taken }).then(() => id);
}

/** The first flagged action after this one in the list being worked through, round to its start. */
function nextToReview(id) {
  const at = route.indexOf(id);
  const ids = [...route.slice(at + 1), ...route.slice(0, at + 1), ...idsOf(actions.flagged)];
  return ids.find((other) => actions.byId.get(other)?.flagged) ?? "";
}

/** Shows the action anew. From a finding the next open one is selected, and a field stays selected. */
function showDecided(detail) {
  const { key, correction } = selected.item;
  const position = $$(".finding").indexOf(selected);
  opened = detail.entry.id;
  history.replaceState(null, "", linkTo(opened));
  showAction(detail, { stay: true });
  const following = key && $$(".finding").slice(position).find((row) => row.item.open);
  const sameField = correction && $$(".field").find((row) => row.item.correction?.[0] === correction[0]);
  select(following || sameField || firstToLookAt());
}

function decide(decision, done) {
  const before = shown.entry;
  return changing(async () => {
    const clausesBefore = new Set(index.clauses.map((clause) => clause.number));
    const detail = await sendDecision(before.id, before.version, decision);
    const isCleared = before.flagged && !detail.entry.flagged;
    if (opened === before.id) showDecided(detail);
    // A harmless clause or a pairing changes other actions too, and so what comes next.
    if (decision.other_id || decision.kind === "harmless") await catchUp();
    else showOverview();
    if (isCleared && opened === detail.entry.id) await goTo(nextToReview(opened));
    const message = isCleared ? `${done}. ${companyOf(detail.entry)} is done` : done;
    if (decision.kind === "undo") toast(message);
    else offerUndo(message, undoOf(decision, detail, clausesBefore));
  });
}

function showBanner(text, control) {
  fill($("#changed"), text, control);
  $("#changed").hidden = !text;
}

/** An action is never swapped under the reader's eyes: the new state is shown when asked for. */
function warnIfChanged() {
  if (!opened || busy || shown?.entry.id !== opened || actions.byId.get(opened)?.version === shown.entry.version) return;
  showBanner("This action has changed since you opened it.", button("", () => goTo(opened), kbd("l"), "Load it again"));
}
