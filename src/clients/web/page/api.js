// SPDX-License-Identifier: MIT
// Talking to oledd-web. URLs are relative, so they carry the token.

const RETRY_MS = 1500;
const PROBLEM_MS = 10000;

export const byId = id => document.getElementById(id);
export const fromTemplate = id => byId(id).content.firstElementChild.cloneNode(true);

// The latest "hello", or null while there is no stream.
export let session = null;

let problemTimer;

export function report(problem) {
  byId("problem").textContent = problem?.message ?? "";
  clearTimeout(problemTimer);
  if (problem) problemTimer = setTimeout(report, PROBLEM_MS);
}

export async function request(method, path, parameters = {}, body = undefined) {
  // Under "no-referrer", some browsers would send a null Origin.
  const options = { method, body, referrer: "", referrerPolicy: "same-origin" };
  const response = await fetch(`${path}?${new URLSearchParams(parameters)}`, options).catch(() => {
    throw new Error("oledd-web does not answer");
  });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { refused: true });
  return response;
}

// Requests that overlap may arrive in any order; tasks on one lane run one after another.
export function newLane() {
  let last = Promise.resolve();
  return task => (last = last.then(task).catch(report));
}

const commandLane = newLane();

// `value` may be a function, which is asked when its turn comes.
export function command(name, panel, value, options = {}) {
  return commandLane(async () => {
    const body = typeof value === "function" ? value() : value;
    await request("POST", name, { panel, ...options }, body);
    report(null);
  });
}

let source = null;
let retryTimer;
let handlers;

function close() {
  clearTimeout(retryTimer);
  source?.close();
  source = session = null;
}

async function onBroken() {
  close();
  retryTimer = setTimeout(reconnect, RETRY_MS);
  // EventSource does not tell why; a plain request does, if the token has changed.
  const why = await request("GET", "icon.svg").then(
    () => "oledd-web dropped this page, or has too many open",
    problem => problem.message,
  );
  if (!session) handlers.away(why);
}

// A hidden page has no stream, and so costs nothing. Closing one lets go of all that it holds.
export function reconnect() {
  close();
  if (document.hidden) return;
  source = new EventSource("events");
  source.onerror = onBroken;
  source.addEventListener("hello", event => (session = JSON.parse(event.data)));
  for (const [name, handler] of Object.entries(handlers))
    source.addEventListener(name, event => handler(JSON.parse(event.data)));
}

export function listen(eventHandlers) {
  handlers = eventHandlers;
  document.addEventListener("visibilitychange", reconnect);
  addEventListener("pagehide", close);
  addEventListener("pageshow", event => event.persisted && reconnect());
  reconnect();
}
