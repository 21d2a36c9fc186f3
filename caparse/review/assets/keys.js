function neighbour(elements, current, by) {
  return elements[elements.indexOf(current) + by] ?? (elements.includes(current) ? current : elements[0]);
}

const moveInOverview = (by) => neighbour($$("#overview a[href]"), document.activeElement, by)?.focus();
const moveInRecord = (by) => select(neighbour($$(".pick"), selected, by));

const OVERVIEW_KEYS = {
  "/": () => filters.words.select(),
  j: () => moveInOverview(1),
  k: () => moveInOverview(-1),
};
const DETAIL_KEYS = {
  j: () => moveInRecord(1),
  k: () => moveInRecord(-1),
  n: () => step(1),
  p: () => step(-1),
  a: () => copyCommand($("#accept")),
  c: () => $("#value").select(),
  d: () => switchDocument((source.current + 1) % source.documents.length),
  Escape: () => $("#back").click(),
};
const ARROWS = { ArrowDown: "j", ArrowUp: "k" };

function typingKey({ key, target }) {
  if (opened) return key === "Escape" && (() => selected.focus());
  return target === filters.words && ["Enter", "ArrowDown"].includes(key) && (() => $("#all tbody a")?.focus());
}

function browsingKey({ key, target }) {
  // Elsewhere the arrows keep scrolling the page.
  const arrow = target.matches("a[href], .pick") && ARROWS[key];
  return (opened ? DETAIL_KEYS : OVERVIEW_KEYS)[arrow || key];
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const typing = event.target.matches("select, input:not([type=checkbox])");
  const act = typing ? typingKey(event) : browsingKey(event);
  if (act) {
    event.preventDefault();
    act();
  }
});
