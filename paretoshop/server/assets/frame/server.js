// Talking to the server. Changes go one after another, each with the revision that it was made on.

/** An answer other than success. An `offer` is another way to do what was refused. */
export class Refusal extends Error {
  constructor(status, { error, offer = null }) {
    super(error);
    this.status = status;
    this.offer = offer;
  }
}

const UNREACHABLE = "paretoshop does not answer. Start it again with “paretoshop serve”; all that was saved is safe.";

/** Where things stand, as the server last told. */
export let overview = null;
/** Fires "overview", "saving", "saved", "refused", "unsaved" and "stale". */
export const news = new EventTarget();
let lastChange = Promise.resolve();
let accepted = {};

const tell = (kind) => news.dispatchEvent(new Event(kind));

async function request(path, options) {
  let response, body;
  try {
    response = await fetch(`/api/${path}`, options);
    body = await response.json();
  } catch {
    throw new Refusal(0, { error: UNREACHABLE });
  }
  if (!response.ok) throw new Refusal(response.status, body);
  return body;
}

export function query(fields) {
  const given = Object.entries(fields).filter(([, value]) => (value ?? "") !== "");
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

export const get = (path, fields = {}) => request(path + query(fields));

function take(latest) {
  overview = latest;
  tell("overview");
}

export async function loadOverview() {
  await lastChange;
  take(await get("overview"));
}

/** Find out whether another tab has changed anything, without taking that in. */
export async function checkRevision() {
  await lastChange;
  const known = overview?.revision;
  const latest = await get("overview").catch(() => null);
  await lastChange;
  if (latest && known === overview?.revision && latest.revision !== known) tell("stale");
}

/** Add the fields of the server's offers to the next change, which is the one that it refused. */
export function accept(fields) {
  accepted = fields;
}

export function post(path, given = {}) {
  const fields = { ...given, ...accepted };
  accepted = {};
  const answer = lastChange.then(async () => {
    const body = JSON.stringify({ ...fields, revision: overview.revision });
    try {
      const answer = await request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body });
      take(answer.overview);
      return answer;
    } catch (error) {
      if (error.status === 409) tell("stale");
      throw error;
    }
  });
  lastChange = answer.then(() => {}, () => {});
  return answer;
}

/** Make a change. It is on disk once this resolves. */
export async function save(kind, fields) {
  tell("saving");
  try {
    const answer = await post(`changes/${kind}`, fields);
    tell("saved");
    return answer;
  } catch (error) {
    tell(error.status === 422 ? "refused" : "unsaved");
    throw error;
  }
}

/** Send a file, and return the name under which the server has it. */
export async function upload(file) {
  if (file.size > overview.uploadMegabytes * 1e6) {
    throw new Error(`${file.name} is larger than ${overview.uploadMegabytes} MB, which is the limit for a file.`);
  }
  const body = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be opened. If it is a folder, drop the files that it holds.`);
  });
  return (await request(`files${query({ name: file.name })}`, { method: "POST", body })).file;
}

export const downloadAddress = (file, version) => `/download/${file}${query({ version })}`;
