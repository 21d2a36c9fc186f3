const byLink = new Map(index.actions.map((action) => [linkTo(action), action]));
const overviewTitle = document.title;
let opened = null;
let overviewPlace = { scroll: 0, focus: null };

function showTotals() {
  const total = (value, label, target, urgent) =>
    el(urgent && value ? "button.urgent" : "button", { type: "button", onclick: () => jumpTo(target) },
      el("b", {}, number(value)), label);
  $("#today").textContent = longDate(index.today);
  fill($("#totals"),
    total(flagged.length, "to review", "attention", true),
    total(index.rejected.length, "rejected", "attention", true),
    total(upcoming.length, "upcoming", "upcoming"),
    total(index.actions.length, "in all", "all"),
  );
}

function showHeading(action) {
  if (!route.includes(action)) route = action.flagged ? flagged : latestFirst;
  const position = route.indexOf(action);
  const dated = action.day && `${action.is_ex_date ? "ex" : "page of"} ${longDate(action.day)}, ${distance(action.day)}`;
  document.title = `${companyOf(action)}: ${action.terms}`;
  fill($(".bar h1"), companyOf(action), badge(action.status));
  fill($(".bar p"), [action.terms, dated, action.id].filter(Boolean).join(" · "));
  $("#position").textContent = `${number(position + 1)} of ${number(route.length)}`;
  $("#previous").disabled = position === 0;
  $("#next").disabled = position === route.length - 1;
}

async function openAction(action) {
  if (!$("#overview").hidden) overviewPlace = { scroll: scrollY, focus: document.activeElement };
  opened = action;
  const detail = await loadDetail(action);
  if (opened !== action) return;
  $("#overview").hidden = true;
  $("#detail").hidden = false;
  showHeading(action);
  showSources(detail.documents, switchDocument);
  showRecord(detail);
  offerCommands(action);
  select($(".pick"));
}

function closeAction() {
  opened = null;
  document.title = overviewTitle;
  $("#detail").hidden = true;
  $("#overview").hidden = false;
  scrollTo(0, overviewPlace.scroll);
  overviewPlace.focus?.focus({ preventScroll: true });
}

function followLink() {
  const action = byLink.get(location.hash);
  if (action) openAction(action).catch((error) => toast(`This browser cannot open the action: ${error.message}`));
  else closeAction();
}

function switchDocument(position) {
  showDocument(position);
  highlight(selected.item.places, { stay: true });
}

function step(by) {
  const action = route[route.indexOf(opened) + by];
  if (action) location.replace(linkTo(action));
}

source.onMark = selectMark;
$("#as-text").onchange = () => switchDocument(source.current);
$("#previous").onclick = () => step(-1);
$("#next").onclick = () => step(1);
history.scrollRestoration = "manual";
addEventListener("hashchange", followLink);

showTotals();
showAttention();
showTimeline();
showTable();
followLink();
