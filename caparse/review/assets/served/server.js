/** Talking to `caparse review`, and keeping the overview in step with the store. */
const token = new URLSearchParams(location.search).get("token");
const POLL_MILLISECONDS = 4000;
const CHANGED_MEANWHILE = 409;
const UNREACHABLE = "caparse review does not answer. If it was stopped, start it again and open the new link.";

/** With a body, a POST. A refusal is thrown with the server's words and its status. */
async function request(path, body) {
  const headers = { "X-Caparse-Token": token, "Content-Type": "application/json" };
  const response = await fetch(path, { method: body ? "POST" : "GET", headers, body: JSON.stringify(body) })
    .catch(() => Promise.reject(new Error(UNREACHABLE)));
  if (response.ok) return response.json();
  throw Object.assign(new Error(await response.text()), { status: response.status });
}

/** Counts what this tab has learnt of single actions. A list that was asked for earlier may be older. */
let lessons = 0;

function learn(detail) {
  lessons += 1;
  actions.byId.set(detail.entry.id, detail.entry);
  sortActions();
  return detail;
}

let drawnAt = 0; // `lessons` when the overview was last drawn

async function refreshOverview() {
  let answer;
  for (let asked; asked !== lessons; ) {
    asked = lessons;
    answer = await request(`overview?since=${index.revision}`);
  }
  if (answer.revision < index.revision) return;
  const { actions: changed, gone, ...about } = answer;
  const isNews = drawnAt !== lessons || Object.keys(about).some((it) => JSON.stringify(about[it]) !== JSON.stringify(index[it]));
  // The first answer is the whole list, and says nothing of what went before it.
  if (index.revision === 0) actions.byId.clear();
  Object.assign(index, about, { pending: null });
  changed.forEach((entry) => actions.byId.set(entry.id, entry));
  gone.forEach((id) => actions.byId.delete(id));
  route = route.filter((id) => actions.byId.has(id));
  if (!isNews) return;
  drawnAt = lessons;
  showOverview();
}

/** Refreshes the overview, and says so on the page if that fails. */
async function catchUp() {
  try {
    await refreshOverview();
    $("#offline").hidden = true;
  } catch (error) {
    Object.assign($("#offline"), { hidden: false, textContent: error.message });
  }
}

async function keepInStep() {
  // Drawing the lists anew would take away a note that is being typed among them.
  if (!document.hidden && !mode.isBusy() && !$("#overview .prompt")) await catchUp();
  setTimeout(keepInStep, POLL_MILLISECONDS);
}
