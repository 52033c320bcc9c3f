// Talking to the planner. The tab's secret lives only here, so no other tab can reach its files.

const HEARTBEAT = 60_000; // ms; the server deletes the files of a tab that falls silent
const NO_ANSWER = "The planner does not answer. If its window was closed, start it again and reload this page.";

let secret = "";

export class Refusal extends Error {
  constructor(message, about = "") {
    super(message);
    this.about = about; // the field at fault
  }
}

async function send(method, path, body, more = {}) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const headers = { "Planner-Tab": secret, ...(isJson && { "Content-Type": "application/json" }) };
  let reply;
  try {
    reply = await fetch(`/page/${path}`, { method, headers, body: isJson ? JSON.stringify(body) : body, ...more });
  } catch (error) {
    throw error.name === "AbortError" ? error : new Refusal(NO_ANSWER);
  }
  if (reply.ok) return reply;
  const { error, about } = await reply.json().catch(() => ({ error: `The planner failed (${reply.status}).` }));
  throw new Refusal(error, about);
}

export const get = async (path) => (await send("GET", path)).json();
export const post = async (path, body, signal) => (await send("POST", path, body, { signal })).json();

export function discard(key) {
  if (key) send("DELETE", `files/${key}`).catch(() => {});
}

/** Makes sure that the server knows this tab, as it does not after a restart or a long sleep. */
export async function openTab() {
  if (!secret || !(await get("progress").catch(() => null))) ({ secret } = await post("tab"));
}

export async function upload(file, limit, signal) {
  if (file.size > limit.bytes) throw new Refusal(limit.refusal);
  await file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Refusal(`${file.name} cannot be opened. If it is a folder, drop one of its files.`);
  });
  const form = new FormData();
  form.append("file", file);
  return post("files", form, signal);
}

export async function download(path, name, signal) {
  const address = URL.createObjectURL(await (await send("POST", path, undefined, { signal })).blob());
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), HEARTBEAT);
}

setInterval(() => secret && get("progress").catch(() => {}), HEARTBEAT);
addEventListener("pagehide", () => send("DELETE", "tab", undefined, { keepalive: true }).catch(() => {}));
addEventListener("pageshow", (event) => event.persisted && location.reload());
navigator.locks?.request(crypto.randomUUID(), () => new Promise(() => {})); // a tab that holds a lock is not put to sleep
