/** The mailed file holds all that it shows. */
const attachment = (name) => $(`#attachment-${name}`).textContent;

/** Details are packed in gzipped batches, and unpacked only when an action is opened. */
async function unpackDetail(id) {
  const entry = actions.byId.get(id);
  if (!entry) throw new Error(`this file has no action ${id}`);
  const [name, position] = entry.detail;
  const bytes = Uint8Array.from(atob(attachment(name)), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return { ...(await new Response(stream).json())[position], entry };
}

Object.assign(mode, {
  loadDetail: unpackDetail,
  imageSource: (image) => `data:image/png;base64,${attachment(image.attachment)}`,
  rejectedControl: dismissalButton,
  onRecord: offerCommands,
  onSelect: offerForRow,
});
Object.assign(DETAIL_KEYS, { a: () => copyCommand($("#settle")), c: () => $("#value").select() });
start();
