/** The served page asks for what it shows, and its decisions take effect. */
Object.assign(mode, {
  loadDetail: async (id) => learn(await request(`actions/${id}`)),
  imageSource: (image) => `${image.url}?token=${token}`,
  rejectedControl: dismissControl,
  onOverview() {
    showProgress();
    warnIfChanged();
  },
  onRecord(detail) {
    shown = detail;
    seenVersions.set(detail.entry.id, detail.entry.version);
    showBanner("");
    addControls();
  },
  onSelect: offerChoices,
  isBusy: () => busy || (opened !== null && $("#detail").hidden),
});

for (const key of [..."achor123456789", "Enter"]) DETAIL_KEYS[key] = () => choose(key);
Object.assign(DETAIL_KEYS, {
  f: chooseField,
  s: () => choose("s") || chooseOtherAction(),
  x: () => choose("x") || splitOffDocument(),
  u: undoLatest,
  l: () => goTo(opened),
});
Object.assign(OVERVIEW_KEYS, { Enter: beginReview, u: undoLatest });
$("#begin").onclick = beginReview;
$("#set-field").onclick = chooseField;
$("#split-off").onclick = splitOffDocument;
$("#same-as").onclick = chooseOtherAction;
Object.assign($("#undo"), { onclick: undoLatest, disabled: true });

start();
keepInStep();
