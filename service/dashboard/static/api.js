// The public API. Paths are relative, so the dashboard works under any prefix of a proxy.

import { say } from "./words.js";

const ROOT = "api/v1";
const KEY = `towerwatch-token:${location.pathname}`;
const ANSWER_MS = 15_000;
const ROLES = ["viewer", "operator", "admin"];

export class Problem extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

function storage(action) {
  try {
    return action(localStorage);
  } catch {
    return null; // where storage is blocked, a sign-in lasts as long as the page
  }
}

export const session = {
  token: storage((kept) => kept.getItem(KEY)),
  me: null,
  use(token) {
    Object.assign(this, { token, me: null });
    storage((kept) => (token ? kept.setItem(KEY, token) : kept.removeItem(KEY)));
  },
  may(role) {
    return ROLES.indexOf(this.me?.role) >= ROLES.indexOf(role);
  },
};

async function request(
  path,
  { headers, isOpen, signal = AbortSignal.timeout(ANSWER_MS), ...options } = {},
) {
  if (!isOpen && !/^[!-~]+$/.test(session.token ?? "")) {
    throw new Problem(401, say("that is not a token"));
  }
  let response;
  try {
    const token = !isOpen && { Authorization: `Bearer ${session.token}` };
    headers = { ...token, Prefer: "translation", ...headers };
    response = await fetch(ROOT + path, { headers, signal, ...options });
  } catch {
    throw new Problem(0, say("the service does not answer"));
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Problem(
    response.status,
    problem.detail ?? say("the service answered {status}", { status: response.status }),
  );
}

export const get = async (path, options) => (await request(path, options)).json();

/** For what is only counted, or comes in the reader's language anyway. */
export const AS_IT_IS = { headers: { Prefer: "" } };

/** For what may take long on a slow line. */
export const getLarge = async (path) => (await request(path, { signal: null })).json();

export async function post(path, body = {}, more = {}) {
  const options =
    body instanceof FormData || body instanceof Blob
      ? { body, signal: null }
      : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await request(path, { method: "POST", ...options, ...more });
  return { ...(await response.json()), isNew: response.status === 201 };
}

export async function signIn(name, password) {
  session.use((await post("/sessions", { name, password }, { isOpen: true })).token);
}

export const remove = (path) => request(path, { method: "DELETE" });

/** The first `count` items of a list, and whether there are more. */
export async function list(path, filters = {}, count = Infinity, options) {
  const items = [];
  let cursor;
  do {
    const query = {
      ...filters,
      limit: Math.min(count - items.length, 500),
      ...(cursor && { cursor }),
    };
    const page = await get(`${path}?${new URLSearchParams(query)}`, options);
    items.push(...page.items);
    cursor = page.next;
  } while (cursor && items.length < count);
  return { items, hasMore: Boolean(cursor) };
}

/** As a data URL, since an image's own request cannot carry the token. */
export async function picture(path) {
  const reader = new FileReader();
  reader.readAsDataURL(await (await request(path, { signal: null })).blob());
  return new Promise((resolve) => (reader.onload = () => resolve(reader.result)));
}

/** A plain link cannot carry the token. */
export async function download(path) {
  const response = await request(path, { signal: null });
  const link = document.createElement("a");
  link.download = /filename="(.*)"/.exec(response.headers.get("Content-Disposition"))[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Calls `onChange` whenever an alert has changed, until the stream ends. EventSource has no headers. */
export async function follow(signal, onChange) {
  const reader = (await request("/alerts/stream", { signal })).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  for (let part; !(part = await reader.read()).done;) {
    if (!part.value.startsWith(":")) onChange();
  }
}
