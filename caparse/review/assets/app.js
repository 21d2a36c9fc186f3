/** Moving between the overview and an action. */
const overviewTitle = document.title;
let opened = null; // the id of the action that is open or being opened
let overviewPlace = { scroll: 0, link: null };

function showTotals() {
  const total = (value, label, target, urgent) =>
    button(urgent && value ? ".urgent" : "", () => jumpTo(target), el("b", {}, number(value)), label);
  $("#today").textContent = longDate(index.today);
  fill($("#totals"),
    total(index.pending?.review ?? actions.flagged.length, "to review", "attention", true),
    total(index.rejected.length, "rejected", "attention", true),
    total(index.pending?.upcoming ?? actions.upcoming.length, "upcoming", "upcoming"),
    total(index.pending?.actions ?? actions.byId.size, "in all", "all"),
  );
}

/** A link of the overview, in a form that finds it again after the lists have been drawn anew. */
function focusedLink() {
  const link = document.activeElement.closest("#overview a[href]");
  return link && `#${link.closest("section").id} a[href="${link.getAttribute("href")}"]`;
}

const focusLink = (link) => link && $(link)?.focus({ preventScroll: true });

function showOverview() {
  const link = focusedLink();
  sortActions();
  showTotals();
  showAttention();
  showTimeline();
  showTable();
  mode.onOverview();
  focusLink(link);
}

function showHeading(action) {
  if (!route.includes(action.id)) route = idsOf(action.flagged ? actions.flagged : actions.latestFirst);
  const position = route.indexOf(action.id);
  const dated = action.day && `${action.is_ex_date ? "ex" : "page of"} ${longDate(action.day)}, ${distance(action.day)}`;
  document.title = `${companyOf(action)}: ${action.terms}`;
  fill($(".bar h1"), companyOf(action), badge(action.status));
  $(".bar p").textContent = $(".bar p").title = [action.terms, dated, action.id].filter(Boolean).join(" · ");
  $("#position").textContent = `${number(position + 1)} of ${number(route.length)}`;
  $("#previous").disabled = position === 0;
  $("#next").disabled = position === route.length - 1;
}

/** With `stay`, the same action is shown anew and the panes keep their places. */
function showAction(detail, { stay = false } = {}) {
  const scrolled = stay ? [$("#findings ol").scrollTop, $("#fields").scrollTop] : [0, 0];
  $("#overview").hidden = true;
  $("#detail").hidden = false;
  showHeading(detail.entry);
  showSources(detail.documents, switchDocument, { stay });
  showRecord(detail);
  [$("#findings ol").scrollTop, $("#fields").scrollTop] = scrolled;
  mode.onRecord(detail);
}

const firstToLookAt = () => $(".finding.open") ?? $(".pick");

async function openAction(id) {
  if (!$("#overview").hidden) overviewPlace = { scroll: scrollY, link: focusedLink() };
  opened = id;
  try {
    const detail = await mode.loadDetail(id);
    if (opened !== id) return;
    opened = detail.entry.id; // An earlier id finds an action too.
    history.replaceState(null, "", linkTo(opened));
    showAction(detail);
    select(firstToLookAt());
  } catch (error) {
    if (opened !== id) return;
    toast(`The action cannot be opened: ${error.message}`);
    goTo("");
  }
}

function closeAction() {
  opened = null;
  document.title = overviewTitle;
  $("#detail").hidden = true;
  $("#overview").hidden = false;
  scrollTo(0, overviewPlace.scroll);
  focusLink(overviewPlace.link);
}

function followLink() {
  const id = location.hash.slice(1);
  return id ? openAction(id) : closeAction();
}

/** Opens an action, or with no id the overview, and leaves no further step for the back button. */
function goTo(id) {
  history.replaceState(null, "", linkTo(id));
  return followLink();
}

function switchDocument(position) {
  showDocument(position);
  highlight(selected.item.places, { stay: true });
}

function step(by) {
  const id = route[route.indexOf(opened) + by];
  if (id) goTo(id);
}

function start() {
  source.onMark = selectMark;
  $("#as-text").onchange = () => switchDocument(source.current);
  $("#previous").onclick = () => step(-1);
  $("#next").onclick = () => step(1);
  history.scrollRestoration = "manual";
  addEventListener("hashchange", followLink);
  showOverview();
  followLink();
}
