const flaggedList = new PagedList($("#flagged .rows"), $("#flagged .more"), "action", 8, flaggedRow);
const rejectedList = new PagedList($("#rejected .rows"), $("#rejected .more"), "file", 4, rejectedRow);

function flaggedRow(action) {
  const { problem, problems, settled, day } = action;
  const others = problems > 1 ? ` and ${number(problems - 1)} more` : "";
  const begun = settled ? ` · ${number(settled)} settled` : "";
  return el("li", {}, actionLink("a.row", action, actions.flagged,
    el("span", {}, el("b", {}, companyOf(action), action.status === "cancelled" && [" ", badge(action.status)]), el("span.quiet", {}, action.terms)),
    el("span", {}, problem && [el("span", {}, problem.message), el("code.quiet", {}, problem.code + others + begun)]),
    el("span", {}, day
      ? [el("span", {}, longDate(day)), el("span.quiet", {}, distance(day)), pageDateNote(action)]
      : el("span.quiet", {}, "no ex date")),
  ));
}

function rejectedRow(report) {
  return el("li.row", {},
    el("span", {}, report.file),
    el("span", {}, report.findings.map((it) => [el("span", {}, it.message), el("code.quiet", {}, it.code)])),
    el("span", {}, report.sha256 && mode.rejectedControl(report)),
  );
}

function showAttention() {
  $("#flagged").hidden = !actions.flagged.length;
  $("#rejected").hidden = !index.rejected.length;
  $("#all-clear").hidden = actions.flagged.length + index.rejected.length > 0;
  flaggedList.show(actions.flagged);
  rejectedList.show(index.rejected);
}
