const PRINTED_ITEMS = 1000;
const pagedLists = [];

/** A list that shows its first items and more on request, which keeps the DOM small. */
class PagedList {
  constructor(list, footer, noun, pageSize, render) {
    Object.assign(this, { list, footer, noun, pageSize, render });
    pagedLists.push(this);
  }

  show(items, { fromStart = false } = {}) {
    this.items = items;
    if (fromStart || !this.shown) this.shown = this.pageSize;
    this.draw();
  }

  draw(limit = this.shown) {
    const { items, list } = this;
    fill(list, items.slice(0, limit).map((item) => this.render(item)));
    const more = button(".link", () => this.extend(), "Show more");
    fill(this.footer, items.length > limit && [`The first ${number(limit)} of ${counted(items.length, this.noun)}`, more]);
  }

  extend() {
    const firstNew = this.shown;
    this.shown += Math.max(this.pageSize, 50);
    this.draw();
    ($("a", this.list.children[firstNew]) ?? $("button", this.footer))?.focus();
  }
}

addEventListener("beforeprint", () => {
  if (!$("#overview").hidden) pagedLists.forEach((list) => list.draw(Math.max(list.shown, PRINTED_ITEMS)));
});
addEventListener("afterprint", () => pagedLists.forEach((list) => list.draw()));

/** Every action's line by its id, and the orders in which the overview lists them. */
const actions = { byId: new Map(index.actions.map((it) => [it.id, it])), flagged: [], upcoming: [], latestFirst: [] };

function sortActions() {
  const all = [...actions.byId.values()];
  const ascending = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
  const byUrgency = (a, b) => a.urgency - b.urgency || ascending(a.id, b.id);
  actions.flagged = all.filter((action) => action.flagged).sort(byUrgency);
  actions.upcoming = all.filter((action) => action.upcoming).sort(byUrgency);
  actions.latestFirst = all.sort((a, b) => ascending(b.day ?? "", a.day ?? "") || byUrgency(a, b));
}

/** The ids that "next" and "previous" go through: the list from which an action was opened. */
let route = [];
const idsOf = (list) => list.map((action) => action.id);

function actionLink(spec, action, siblings, ...children) {
  return el(spec, { href: linkTo(action.id), onclick: () => (route = idsOf(siblings)) }, children);
}
