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
  d: () => switchDocument((source.current + 1) % source.documents.length),
  Escape: () => $("#back").click(),
};
const ARROWS = { ArrowDown: "j", ArrowUp: "k" };

function typingKey({ key, target }) {
  if (opened) return key === "Escape" && (() => selected.focus());
  return target === filters.words && ["Enter", "ArrowDown"].includes(key) && (() => $("#all tbody a")?.focus());
}

function browsingKey({ key, target, repeat }) {
  // A key that is held down moves, and never decides.
  if (repeat && !/^([jknp]|Arrow.*)$/.test(key)) return null;
  if (key === "Enter" && !target.matches(".pick, body")) return null;
  // Elsewhere the arrows keep scrolling the page.
  const arrow = target.matches("a[href], .pick") && ARROWS[key];
  return (opened ? DETAIL_KEYS : OVERVIEW_KEYS)[arrow || key];
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (event.target.closest("form.prompt") || mode.isBusy()) return;
  const typing = event.target.matches("select, input:not([type=checkbox])");
  const act = typing ? typingKey(event) : browsingKey(event);
  if (act) {
    event.preventDefault();
    act();
  }
});
