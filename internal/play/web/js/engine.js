// The client of the Go engine, which runs either in the server or in a worker.

/** @import { Diagnostic, Operations } from "./protocol.js" */

/** A request that the engine rejected, or that did not reach it. */
export class EngineError extends Error {
  /** @param {{code: string, message: string, diagnostics?: Diagnostic[]}} error */
  constructor({ code, message, diagnostics = [] }) {
    super(message);
    this.code = code;
    this.diagnostics = diagnostics;
  }
}

/** @typedef {(request: string) => Promise<string>} Transport */

/** @type {((loaded: number) => void)[]} */
const loadingListeners = [];

/** Calls back with the number of bytes of the engine that a worker has loaded. */
export const watchLoading = (/** @type {(loaded: number) => void} */ listener) => loadingListeners.push(listener);

/** @type {Transport} */
async function overHTTP(body) {
  try {
    // keepalive lets the "close" request finish after its tab has closed. Browsers allow it only for small bodies.
    const keepalive = body.length < 100;
    const response = await fetch("api/v1", { method: "POST", headers: { "Content-Type": "application/json" }, body, keepalive });
    return await response.text();
  } catch {
    throw new EngineError({ code: "unreachable", message: "the server does not answer. Is tarpit serve still running? Your work is kept" });
  }
}

/**
 * Returns a transport that starts a worker for its first request, and again after a crash.
 * @returns {Transport}
 */
function inWorker() {
  /** @type {Worker | undefined} */
  let worker;
  /** @type {Map<number, {resolve: (response: string) => void, reject: (error: Error) => void}>} */
  const waiting = new Map();
  let lastID = 0;

  const fail = (/** @type {string} */ reason) => {
    worker?.terminate();
    worker = undefined;
    waiting.forEach(({ reject }) => reject(new EngineError({ code: "unreachable", message: `the engine could not run: ${reason}` })));
    waiting.clear();
  };
  const start = () => {
    const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    started.onerror = (event) => fail(event.message ?? "its script did not load");
    started.onmessage = ({ data }) => {
      if (data.failed) return fail(data.failed);
      if (data.loaded) return loadingListeners.forEach((listener) => listener(data.loaded));
      waiting.get(data.id)?.resolve(data.response);
      waiting.delete(data.id);
    };
    return started;
  };
  return (request) =>
    new Promise((resolve, reject) => {
      lastID++;
      waiting.set(lastID, { resolve, reject });
      worker ??= start();
      worker.postMessage({ id: lastID, request });
    });
}

const send = document.documentElement.dataset.engine === "worker" ? inWorker() : overHTTP;

/**
 * Sends one request, and returns its result. It throws an EngineError if there is no result.
 * @template {keyof Operations} K
 * @param {K} op
 * @param {Operations[K][0]} fields
 * @returns {Promise<Operations[K][1]>}
 */
export async function callEngine(op, fields) {
  const { result, error } = JSON.parse(await send(JSON.stringify({ op, ...fields })));
  if (error) throw new EngineError(error);
  return result;
}

/** Frees a session or a search. If the request is lost, the engine frees it a little later. */
export function closeSession(/** @type {string | undefined} */ session) {
  if (session) callEngine("close", { session }).catch(() => {});
}
