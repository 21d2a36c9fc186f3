/** What is done and what is left, and the overview's own decisions: dismissing a file, revoking a clause. */
const everFlagged = new Set();
const doneList = new PagedList($("#done .rows"), $("#done .more"), "action", 5, doneRow);
const clauseList = new PagedList($("#clauses .rows"), $("#clauses .more"), "clause", 20, clauseRow);

const isToday = (moment) => new Date(moment).toDateString() === new Date().toDateString();
const clockTime = (moment) => new Date(moment).toLocaleTimeString("en-GB", { timeStyle: "short" });

/** A clause marked harmless clears actions without a decision of their own, so those count too. */
const isDone = (action) => !action.flagged && (everFlagged.has(action.id) || (action.decided && isToday(action.decided.at)));

function doneRow(action) {
  const { decided } = action;
  return el("li", {}, actionLink("a.row.done", action, doneList.items,
    el("span", {}, el("b", {}, companyOf(action))),
    el("span.quiet", {}, action.terms),
    el("span.quiet", {}, decided ? `${decided.by}, ${clockTime(decided.at)}` : "no longer flagged"),
  ));
}

function showProgress() {
  actions.flagged.forEach((action) => everFlagged.add(action.id));
  const done = actions.latestFirst.filter(isDone).sort((a, b) => (b.decided?.at ?? "").localeCompare(a.decided?.at ?? ""));
  const left = index.pending?.review ?? actions.flagged.length;
  for (const place of $$(".progress")) {
    fill(place, done.length + left > 0 && [
      el("progress", { value: done.length, max: done.length + left, ariaHidden: "true" }),
      `${number(done.length)} done, ${number(left)} left`,
    ]);
  }
  $("#begin").hidden = !left;
  $("#done").hidden = !done.length;
  doneList.show(done);
  $("#clauses").hidden = !index.clauses.length;
  clauseList.show(index.clauses);
}

function beginReview() {
  route = idsOf(actions.flagged);
  if (route.length) location.hash = linkTo(route[0]);
}

/** A button in a row of the overview. It asks for a note, and then posts it to `path`. */
function rowControl(label, question, path, afterwards, { required } = {}) {
  const send = (note) => changing(async () => {
    await request(path, { note });
    await catchUp();
    afterwards();
  });
  const control = button(".link", () => confirmWithNote(question, label, send, { below: control.parentElement, required }), label);
  return control;
}

function dismissControl({ file, sha256 }) {
  const restore = () => request(`rejected/${sha256}/restore`, {}).then(() => null);
  const dismissed = () => offerUndo(`Dismissed ${file}`, restore);
  return rowControl("Dismiss", "Take this file off the list?", `rejected/${sha256}/dismiss`, dismissed, { required: true });
}

function clauseRow({ number: clause, wording, by, at, note, actions: uses }) {
  const question = `Flag this clause again, in ${counted(uses, "action")} and in later ones?`;
  return el("li.row", {},
    el("span", {}, el("b", {}, `${by}, ${longDate(at.slice(0, 10))}`), el("span.quiet", {}, note)),
    el("span", {}, el("q", {}, wording), el("span.quiet", {}, `in ${counted(uses, "action")}`)),
    el("span", {}, rowControl("Revoke", question, `clauses/${clause}/revoke`, () => toast("Revoked"))),
  );
}
