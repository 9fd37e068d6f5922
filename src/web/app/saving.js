// Keeps each day on the server. Until the server has an edit, the browser keeps it.

import * as api from "../api.js";
import { FORMAT_VERSION } from "../day/importing.js";
import { state, update } from "./state.js";
import { patiently, pause, report } from "./trouble.js";

/** @import {Day} from "../types.js" */

const PREFIX = "ruta-unsaved-";

/** @type {Map<string, number>} By id, the revision that the server has. */
const revisions = new Map();
/** @type {Map<string, Day>} */
const unsaved = new Map();
let isSending = false;

export function newId() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (it) =>
    it.toString(16).padStart(2, "0"),
  ).join("");
}

/**
 * @param {string} id
 * @param {Day} day
 */
function keepInBrowser(id, day) {
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ revision: revisions.get(id) ?? 0, day }));
  } catch {
    localStorage.removeItem(PREFIX + id); // It is too large, so leaving the page is asked about.
  }
}

/** @param {string} id */
function forget(id) {
  unsaved.delete(id);
  localStorage.removeItem(PREFIX + id);
}

/**
 * Another window has changed it. Both versions are kept.
 * @param {string} id
 * @param {Day} day
 */
async function settleConflict(id, day) {
  const stored = await api.loadDay(id).catch(() => null);
  // An answer may have been lost on its way, so that the other version is this one.
  if (stored && JSON.stringify(stored.day) !== JSON.stringify(day)) {
    const name = `${stored.name} (from another window)`;
    await api.saveDay(newId(), 0, { ...stored.day, name, job: null });
    report(`this day was changed in another window too; that version is kept as “${name}”`);
  }
  revisions.set(id, stored?.revision ?? 0);
}

/**
 * @param {string} id
 * @param {Day} day
 */
async function send(id, day) {
  try {
    revisions.set(id, (await api.saveDay(id, revisions.get(id) ?? 0, day)).revision);
  } catch (error) {
    if (!(error instanceof api.Refusal && error.status === 409)) throw error;
    return settleConflict(id, day);
  }
  const latest = unsaved.get(id);
  if (latest && latest !== day) keepInBrowser(id, latest);
  else forget(id);
}

async function sendAll() {
  if (isSending) return;
  isSending = true;
  try {
    while (unsaved.size > 0) {
      await pause(200);
      for (const [id, day] of [...unsaved]) await patiently(() => send(id, unsaved.get(id) ?? day));
    }
  } catch (error) {
    report(`the day is not saved: ${error instanceof Error ? error.message : error}`);
  }
  isSending = false;
  update("status", { isSaved: unsaved.size === 0 });
}

/**
 * @param {string} id
 * @param {Day} day
 */
export function save(id, day) {
  unsaved.set(id, day);
  keepInBrowser(id, day);
  update("status", { isSaved: false });
  sendAll();
}

/** @param {string} id */
export async function load(id) {
  const own = unsaved.get(id);
  if (own) return own;
  const { day, revision } = await patiently(() => api.loadDay(id));
  if (day.format_version !== FORMAT_VERSION)
    throw new Error("this day was stored by a later version of ruta, or by another program");
  revisions.set(id, revision);
  return day;
}

/** With those that the server does not have yet. */
export async function list() {
  const stored = await patiently(api.listDays);
  const waiting = [...unsaved].filter(([id]) => !stored.some((it) => it.id === id));
  return [
    ...waiting.map(([id, { name }]) => ({ id, name, saved: new Date().toISOString() })),
    ...stored,
  ];
}

/** @param {string} id */
export async function remove(id) {
  forget(id);
  await api.deleteDay(id);
}

/** Sends what an earlier visit could not. */
export function resumeSaving() {
  for (const key of Object.keys(localStorage).filter((it) => it.startsWith(PREFIX))) {
    const { revision, day } = JSON.parse(localStorage[key]);
    revisions.set(key.slice(PREFIX.length), revision);
    save(key.slice(PREFIX.length), day);
  }
  addEventListener("beforeunload", (event) => {
    if (!state.isSaved && [...unsaved.keys()].some((id) => !localStorage.getItem(PREFIX + id)))
      event.preventDefault();
  });
}
