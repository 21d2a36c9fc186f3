const STRIP_DAYS = 42;
const ACTIONS_A_DAY = 5;

const dayList = new PagedList($("#timeline .days"), $("#timeline .more"), "day", 6, timelineDay);

function stripDay(offset, byDay, busiest) {
  const day = new Date(Date.parse(index.today) + offset * DAY).toISOString().slice(0, 10);
  const due = byDay.get(day);
  const label = offset === 0 ? "Today" : offset > 1 && weekday(day) === "Mon" && dayAndMonth(day);
  const column = el("div", {}, label && el("span", {}, label));
  column.classList.toggle("weekend", weekday(day).startsWith("S"));
  if (due) {
    const bar = el("i");
    bar.style.height = `${8 + (28 * due.length) / busiest}px`;
    column.append(el("b", {}, number(due.length)), bar);
    column.classList.add("busy");
    column.classList.toggle("urgent", due.some((action) => action.flagged));
    column.title = `${longDate(day)}: ${counted(due.length, "action")}`;
    column.onclick = () => showOnlyDay(day);
  }
  return column;
}

function timelineDay([day, due]) {
  const hidden = due.length - ACTIONS_A_DAY;
  const entry = (action) => el("li", {}, actionLink("a", action, actions.upcoming,
    el("b", {}, companyOf(action)),
    el("span.quiet", {}, action.terms),
    pageDateNote(action),
    action.status !== "ok" && badge(action.status),
  ));
  const more = button(".link", () => showOnlyDay(day), `and ${number(hidden)} more`);
  return el("li", {},
    el("div.when", {}, el("b", {}, `${weekday(day)} ${dayAndMonth(day)}`), el("span.quiet", {}, distance(day))),
    el("ul", {}, due.slice(0, ACTIONS_A_DAY).map(entry), hidden > 0 && el("li", {}, more)),
  );
}

function showTimeline() {
  const byDay = new Map();
  for (const action of actions.upcoming) {
    if (!byDay.has(action.day)) byDay.set(action.day, []);
    byDay.get(action.day).push(action);
  }
  $("#none-upcoming").hidden = byDay.size > 0;
  $("#timeline").hidden = !byDay.size;
  const busiest = Math.max(3, ...[...byDay.values()].map((due) => due.length));
  fill($("#strip"), Array.from({ length: STRIP_DAYS }, (_, offset) => stripDay(offset, byDay, busiest)));
  dayList.show([...byDay]);
}
