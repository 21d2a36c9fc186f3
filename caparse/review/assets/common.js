// The scripts are joined into one module, in the order that page.py lists.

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
const attachment = (number) => $(`#attachment-${number}`).textContent;

/** Details are packed in gzipped batches, and unpacked only when an action is opened. */
async function loadDetail(action) {
  const [number, position] = action.detail;
  const bytes = Uint8Array.from(atob(attachment(number)), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  let json = "";
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  for (let part; !(part = await reader.read()).done; ) json += part.value;
  return JSON.parse(json)[position];
}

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
const linkTo = (action) => `#${encodeURIComponent(action.id)}`;

function distance(iso) {
  const days = Math.round((new Date(iso) - new Date(index.today)) / DAY);
  if (days === 0) return "today";
  if (days === 1) return "tomorrow";
  return days > 0 ? `in ${counted(days, "day")}` : `${counted(-days, "day")} ago`;
}

let toastTimer;
function toast(message) {
  $("#toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill($("#toast")), 2500);
}
