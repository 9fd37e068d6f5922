// The page's only way to the server, and all of it public: see docs/service.md.

/** @import {Day, Job, Offer, Plan, Reading, Server, StoredDay} from "./types.js" */

/** The server has answered, and said no. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** The server cannot be reached, or takes no work for now. */
export class Outage extends Error {}

/** @type {() => Promise<string>} */
let askForToken = () => Promise.reject(new Refusal(401, "this server needs a token"));

/** @param {() => Promise<string>} asking */
export function onTokenNeeded(asking) {
  askForToken = asking;
}

/**
 * @param {unknown} cause
 * @returns {never}
 */
function outage(cause) {
  throw new Outage("the server cannot be reached", { cause });
}

/**
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 * @returns {Promise<Response>}
 */
async function send(method, path, body) {
  const token = sessionStorage.getItem("ruta-token");
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const response = await fetch(path, { method, body, headers }).catch(outage);
  if (response.ok) return response;
  if (response.status === 401) {
    sessionStorage.setItem("ruta-token", await askForToken());
    return send(method, path, body);
  }
  // A proxy's refusal is no JSON.
  const answer = await response.json().catch(() => null);
  if ([429, 503].includes(response.status) || (!answer && response.status >= 500))
    outage(response.status);
  throw new Refusal(
    response.status,
    answer?.error?.message ?? `the server answered ${response.status}`,
  );
}

/**
 * @param {string} method
 * @param {string} path
 * @param {BodyInit} [body]
 */
async function call(method, path, body) {
  return (await send(method, path, body)).json().catch(outage);
}

/** @returns {Promise<Server>} */
export const about = () => call("GET", "v1/server");
/**
 * @param {FormData} form
 * @returns {Promise<Reading>}
 */
export const read = (form) => call("POST", "v1/read", form);
/**
 * @param {FormData} form
 * @returns {Promise<Plan>}
 */
export const check = (form) => call("POST", "v1/check", form);
/**
 * @param {FormData} form
 * @returns {Promise<{offers: Offer[]}>}
 */
export const suggest = (form) => call("POST", "v1/suggest", form);
/**
 * @param {FormData} form
 * @param {string} extension
 */
export const render = async (form, extension) =>
  (await send("POST", `v1/plan.${extension}`, form)).blob();
/** @param {string} name */
export const sample = async (name) =>
  new File([await (await send("GET", `page/samples/${name}`)).blob()], name);

/**
 * @param {FormData} form
 * @returns {Promise<Job>}
 */
export const submit = (form) => call("POST", "v1/jobs", form);
/**
 * @param {string} id
 * @returns {Promise<Job>}
 */
export const job = (id) => call("GET", `v1/jobs/${id}`);
/**
 * @param {string} id
 * @returns {Promise<Job>}
 */
export const stopJob = (id) => call("POST", `v1/jobs/${id}/stop`);

/**
 * The job's state at each change, until the stream ends. EventSource could send no token.
 * @param {string} id
 * @returns {AsyncGenerator<Job>}
 */
export async function* eventsOf(id) {
  const response = await send("GET", `v1/jobs/${id}/events`);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let unread = ""; reader; ) {
    const { value, done } = await reader.read().catch(outage);
    if (done) return;
    const lines = (unread + value).split("\n");
    unread = lines.pop() ?? "";
    const latest = lines.findLast((line) => line.startsWith("data: "));
    if (latest) yield JSON.parse(latest.slice("data: ".length));
  }
}

/** @returns {Promise<StoredDay[]>} */
export const listDays = async () => (await call("GET", "v1/days")).days;
/**
 * @param {string} id
 * @returns {Promise<StoredDay & {day: Day}>}
 */
export const loadDay = (id) => call("GET", `v1/days/${id}`);
/** @param {string} id */
export const deleteDay = (id) => send("DELETE", `v1/days/${id}`);

/**
 * @param {string} id
 * @param {number} revision
 * @param {Day} day
 * @returns {Promise<StoredDay>}
 */
export function saveDay(id, revision, day) {
  const query = new URLSearchParams({ name: day.name, revision: String(revision) });
  return call("PUT", `v1/days/${id}?${query}`, JSON.stringify(day));
}
