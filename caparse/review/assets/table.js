const filters = $("#filters").elements;
const table = new PagedList($("#all tbody"), $("#all .more"), "action", 100, tableRow);
const latestFirst = index.actions.toSorted((a, b) => (b.day ?? "").localeCompare(a.day ?? ""));

/** Lower case and without accents, so that "zurich" finds "Zürich". */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function searchText(action) {
  const { id, company, terms, isins, products, files, day } = action;
  return (action.searchText ??= folded([id, company, terms, day, ...isins, ...products, ...files].join(" ")));
}

function tableRow(action) {
  const link = actionLink("a", action, table.items, companyOf(action));
  const open = (event) => {
    if (event.target !== link && getSelection().isCollapsed) link.click();
  };
  return el("tr", { onclick: open },
    el("td", {}, link),
    el("td", {}, action.terms),
    el("td", {}, action.day ? longDate(action.day) : "–", pageDateNote(action)),
    el("td", {}, el("code", {}, action.isins.join(" "))),
    el("td", {}, action.products.join(" ")),
    el("td", {}, badge(action.status)),
  );
}

function applyFilters() {
  const words = folded(filters.words.value).split(/\s+/).filter(Boolean);
  const [status, type, from, to] = ["status", "type", "from", "to"].map((name) => filters[name].value);
  table.show(latestFirst.filter((action) =>
    (!status || action.status === status)
    && (!type || action.types.includes(type))
    && (!from || (action.day && action.day >= from))
    && (!to || (action.day && action.day <= to))
    && words.every((word) => searchText(action).includes(word))));
  const criteria = [filters.words.value.trim(), status, type, from && `from ${from}`, to && `to ${to}`].filter(Boolean);
  const total = counted(latestFirst.length, "action");
  $("#matches").textContent = criteria.length
    ? `${number(table.items.length)} of ${total} match: ${criteria.join(", ")}`
    : `${total}, latest ex date first`;
}

function jumpTo(section) {
  $(`#${section}-title`).focus({ preventScroll: true });
  $(`#${section}-title`).scrollIntoView();
}

function showOnlyDay(day) {
  $("#filters").reset();
  filters.from.value = filters.to.value = day;
  applyFilters();
  jumpTo("all");
}

function showTable() {
  const options = (values) => [...new Set(values)].sort().map((value) => el("option", {}, value));
  filters.status.append(...options(index.actions.map((action) => action.status)));
  filters.type.append(...options(index.actions.flatMap((action) => action.types)));
  $("#filters").oninput = applyFilters;
  $("#filters").onsubmit = (event) => event.preventDefault();
  // The fields are emptied only after the event.
  $("#filters").onreset = () => setTimeout(applyFilters);
  applyFilters();
}
