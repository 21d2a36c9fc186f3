const filters = $("#filters").elements;
const table = new PagedList($("#all tbody"), $("#all .more"), "action", 100, tableRow);

/** Lower case and without accents, so that "zurich" finds "Zürich". */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function searchText(action) {
  const { id, company, terms, isins, products, files, day } = action;
  return (action.searchText ??= folded([id, company, terms, day, ...isins, ...products, ...files].join(" ")));
}

/** A test of whether a text holds all the words typed. */
function holdsWords(typed) {
  const words = folded(typed).split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.includes(word));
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

function applyFilters({ fromStart = true } = {}) {
  const matches = holdsWords(filters.words.value);
  const [status, type, from, to] = ["status", "type", "from", "to"].map((name) => filters[name].value);
  table.show(actions.latestFirst.filter((action) =>
    (!status || action.status === status)
    && (!type || action.types.includes(type))
    && (!from || (action.day && action.day >= from))
    && (!to || (action.day && action.day <= to))
    && (!filters.words.value || matches(searchText(action)))), { fromStart });
  const criteria = [filters.words.value.trim(), status, type, from && `from ${from}`, to && `to ${to}`].filter(Boolean);
  const total = counted(actions.latestFirst.length, "action") + (index.pending ? " (the others are loading)" : "");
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

function offerFilter(select, values) {
  const chosen = select.value;
  const names = [...new Set([...values, chosen])].filter(Boolean).sort();
  fill(select, select.options[0], names.map((name) => el("option", { selected: name === chosen }, name)));
}

function showTable() {
  offerFilter(filters.status, actions.latestFirst.map((action) => action.status));
  offerFilter(filters.type, actions.latestFirst.flatMap((action) => action.types));
  applyFilters({ fromStart: false });
}

$("#filters").oninput = () => applyFilters();
$("#filters").onsubmit = (event) => event.preventDefault();
// The fields are emptied only after the event.
$("#filters").onreset = () => setTimeout(applyFilters);
