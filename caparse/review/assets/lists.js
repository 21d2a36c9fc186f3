const PRINTED_ITEMS = 1000;
const pagedLists = [];

/** A list that shows its first items and more on request, which keeps the DOM small. */
class PagedList {
  constructor(list, footer, noun, pageSize, render) {
    Object.assign(this, { list, footer, noun, pageSize, render });
    pagedLists.push(this);
  }

  show(items) {
    this.items = items;
    this.shown = this.pageSize;
    this.draw();
  }

  draw(limit = this.shown) {
    const { items, list } = this;
    fill(list, items.slice(0, limit).map((item) => this.render(item)));
    const more = el("button.link", { type: "button", onclick: () => this.extend() }, "Show more");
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

/** The actions that "next" and "previous" go through: the list from which one was opened. */
let route = [];

function actionLink(spec, action, siblings, ...children) {
  return el(spec, { href: linkTo(action), onclick: () => (route = siblings) }, children);
}
