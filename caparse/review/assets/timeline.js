const STRIP_DAYS = 42;
const ACTIONS_A_DAY = 5;

const upcoming = index.actions
  .filter((action) => action.upcoming)
  .sort((a, b) => a.day.localeCompare(b.day));
const upcomingByDay = new Map();
for (const action of upcoming) {
  if (!upcomingByDay.has(action.day)) upcomingByDay.set(action.day, []);
  upcomingByDay.get(action.day).push(action);
}

function stripDay(offset, busiest) {
  const day = new Date(Date.parse(index.today) + offset * DAY).toISOString().slice(0, 10);
  const actions = upcomingByDay.get(day);
  const label = offset === 0 ? "Today" : offset > 1 && weekday(day) === "Mon" && dayAndMonth(day);
  const column = el("div", {}, label && el("span", {}, label));
  column.classList.toggle("weekend", weekday(day).startsWith("S"));
  if (actions) {
    const bar = el("i");
    bar.style.height = `${8 + (28 * actions.length) / busiest}px`;
    column.append(el("b", {}, number(actions.length)), bar);
    column.classList.add("busy");
    column.classList.toggle("urgent", actions.some((action) => action.flagged));
    column.title = `${longDate(day)}: ${counted(actions.length, "action")}`;
    column.onclick = () => showOnlyDay(day);
  }
  return column;
}

function timelineDay([day, actions]) {
  const hidden = actions.length - ACTIONS_A_DAY;
  const entry = (action) => el("li", {}, actionLink("a", action, upcoming,
    el("b", {}, companyOf(action)),
    el("span.quiet", {}, action.terms),
    pageDateNote(action),
    action.status !== "ok" && badge(action.status),
  ));
  const more = el("button.link", { type: "button", onclick: () => showOnlyDay(day) }, `and ${number(hidden)} more`);
  return el("li", {},
    el("div.when", {}, el("b", {}, `${weekday(day)} ${dayAndMonth(day)}`), el("span.quiet", {}, distance(day))),
    el("ul", {}, actions.slice(0, ACTIONS_A_DAY).map(entry), hidden > 0 && el("li", {}, more)),
  );
}

function showTimeline() {
  $("#none-upcoming").hidden = upcoming.length > 0;
  $("#timeline").hidden = !upcoming.length;
  const busiest = Math.max(3, ...[...upcomingByDay.values()].map((actions) => actions.length));
  fill($("#strip"), Array.from({ length: STRIP_DAYS }, (_, offset) => stripDay(offset, busiest)));
  new PagedList($("#timeline .days"), $("#timeline .more"), "day", 6, timelineDay).show([...upcomingByDay]);
}
