// The scripts are joined into one module, in the order that template.py lists.

const $ = (selector, root = document) => root.querySelector(selector);
const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

/** An element. Strings become text nodes: nothing on this page is ever parsed as markup. */
function el(spec, properties = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes);
  fill(element, children);
  return element;
}

/** Replaces the children. Lists are flattened, and what is false or null is left out. */
function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) element.append(child);
}

const index = JSON.parse($("#index").textContent);

/** What the mailed file and the served page do differently. Each has a start.js that fills it in. */
const mode = {
  loadDetail: null, // (action) => the promise of its details
  imageSource: null, // (image) => its address
  rejectedControl: null, // (file) => its button
  onOverview() {}, // after the overview is drawn
  onRecord() {}, // (detail), after an action is drawn
  onSelect() {}, // (row), after a finding or a field is selected
  isBusy: () => false, // whether keys and clicks have to wait
};

const button = (spec, onclick, ...children) => el(`button${spec}`, { type: "button", onclick }, children);
const kbd = (key) => el("kbd", { ariaHidden: "true" }, key);

const DAY = 24 * 60 * 60 * 1000;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const weekday = (iso) => WEEKDAYS[new Date(iso).getUTCDay()];
const dayAndMonth = (iso) => `${Number(iso.slice(8))} ${MONTHS[iso.slice(5, 7) - 1]}`;
const longDate = (iso) => `${dayAndMonth(iso)} ${iso.slice(0, 4)}`;
const number = (value) => value.toLocaleString("en");
const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const badge = (status) => el(`span.badge.${status}`, {}, status);
const companyOf = (action) => action.company ?? "Company not stated";
// A web page states no ex date as a rule; its own date stands in, and is never passed off as one.
const pageDateNote = (action) => action.day && !action.is_ex_date && el("small.quiet", {}, " page date");
const linkTo = (id) => `#${encodeURIComponent(id)}`;

function distance(iso) {
  const days = Math.round((new Date(iso) - new Date(index.today)) / DAY);
  if (days === 0) return "today";
  if (days === 1) return "tomorrow";
  return days > 0 ? `in ${counted(days, "day")}` : `${counted(-days, "day")} ago`;
}

let toastTimer;
function toast(message, control) {
  fill($("#toast"), message, control);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill($("#toast")), control ? 6000 : 4000);
}
