const flagged = index.actions.filter((action) => action.flagged);

function flaggedRow(action) {
  const { problem, problems, day } = action;
  const others = problems > 1 ? ` and ${number(problems - 1)} more` : "";
  return el("li", {}, actionLink("a.row", action, flagged,
    el("span", {}, el("b", {}, companyOf(action), action.status === "cancelled" && [" ", badge(action.status)]), el("span.quiet", {}, action.terms)),
    el("span", {}, problem && [el("span", {}, problem.message), el("code.quiet", {}, problem.code + others)]),
    el("span", {}, day
      ? [el("span", {}, longDate(day)), el("span.quiet", {}, distance(day)), pageDateNote(action)]
      : el("span.quiet", {}, "no ex date")),
  ));
}

function rejectedRow({ file, sha256, findings }) {
  const dismiss = command("accept", "Looked at and not needed", sha256.slice(0, 12));
  const button = el("button.link", { type: "button", title: dismiss }, "Copy dismissal");
  button.onclick = () => copy(dismiss);
  return el("li.row", {},
    el("span", {}, file),
    el("span", {}, findings.map((it) => [el("span", {}, it.message), el("code.quiet", {}, it.code)])),
    el("span", {}, sha256 && button),
  );
}

function showAttention() {
  $("#all-clear").hidden = flagged.length + index.rejected.length > 0;
  for (const [id, items, noun, size, render] of [
    ["#flagged", flagged, "action", 8, flaggedRow],
    ["#rejected", index.rejected, "file", 4, rejectedRow],
  ]) {
    $(id).hidden = !items.length;
    new PagedList($(`${id} .rows`), $(`${id} .more`), noun, size, render).show(items);
  }
}
