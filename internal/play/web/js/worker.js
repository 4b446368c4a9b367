// Runs the engine as WebAssembly, in the static form of the playground.

/**
 * What wasm_exec.js and the engine's main add to the global object, and what the engine reads from it.
 * @typedef {object} Runtime
 * @property {new () => {importObject: WebAssembly.Imports, run(instance: WebAssembly.Instance): Promise<void>}} Go
 * @property {(handle: (request: string, reply: (response: string) => void) => void) => void} engineReady
 * @property {string} catalog the site's examples and exercises, as JSON
 */
const runtime = /** @type {Runtime} */ (/** @type {unknown} */ (globalThis));

const fail = (/** @type {unknown} */ error) => postMessage({ failed: error instanceof Error ? error.message : String(error) });

/** @param {string} name of a file that the site's builder adds */
const built = (name) => new URL(`../${name}`, import.meta.url).href;

/** Fetches a built file. A copy in the browser's cache is used only if the host confirms it, since a course changes. */
async function fetchBuilt(/** @type {string} */ name) {
  const response = await fetch(built(name), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name} did not load (status ${response.status})`);
  return response;
}

/** Compiles the engine while it arrives, and reports how many of its bytes have. */
async function compileEngine() {
  const { body } = await fetchBuilt("tarpit.wasm.gz");
  const [probe, stream] = /** @type {ReadableStream<Uint8Array<ArrayBuffer>>} */ (body).tee();
  // Some hosts declare the file as gzip, and then the browser has unpacked it already.
  const reader = probe.getReader();
  const isPacked = (await reader.read()).value?.[0] === 0x1f;
  reader.cancel().catch(() => {});

  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      loaded += chunk.length;
      postMessage({ loaded });
      controller.enqueue(chunk);
    },
  });
  const wasm = (isPacked ? stream.pipeThrough(new DecompressionStream("gzip")) : stream).pipeThrough(counter);
  return WebAssembly.compileStreaming(new Response(wasm, { headers: { "Content-Type": "application/wasm" } }));
}

async function start() {
  const [module, catalog] = await Promise.all([compileEngine(), fetchBuilt("catalog.json"), import(built("wasm_exec.js"))]);
  runtime.catalog = await catalog.text();
  const go = new runtime.Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  throw new Error("it stopped unexpectedly");
}

/** @type {Promise<Parameters<Runtime["engineReady"]>[0]>} */
const ready = new Promise((resolve) => (runtime.engineReady = resolve));
start().catch(fail);

onmessage = ({ data: { id, request } }) => {
  ready.then((handle) => handle(request, (response) => postMessage({ id, response }))).catch(fail);
};
