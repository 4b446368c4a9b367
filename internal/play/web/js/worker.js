// Runs the engine as WebAssembly, in the static form of the playground.

/**
 * What wasm_exec.js and the engine's main add to the global object.
 * @typedef {object} Runtime
 * @property {new () => {importObject: WebAssembly.Imports, run(instance: WebAssembly.Instance): Promise<void>}} Go
 * @property {(handle: (request: string, reply: (response: string) => void) => void) => void} engineReady
 */
const runtime = /** @type {Runtime} */ (/** @type {unknown} */ (globalThis));

const fail = (/** @type {unknown} */ error) => postMessage({ failed: error instanceof Error ? error.message : String(error) });

/** @param {string} name of a file that the site's builder adds */
const built = (name) => new URL(`../${name}`, import.meta.url).href;

async function start() {
  const [response] = await Promise.all([fetch(built("tarpit.wasm")), import(built("wasm_exec.js"))]);
  if (!response.ok) throw new Error(`tarpit.wasm did not load (status ${response.status})`);
  const go = new runtime.Go();
  // Streaming would be refused on the many hosts that send .wasm with the wrong type.
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject);
  await go.run(instance);
  throw new Error("it stopped unexpectedly");
}

/** @type {Promise<Parameters<Runtime["engineReady"]>[0]>} */
const ready = new Promise((resolve) => (runtime.engineReady = resolve));
start().catch(fail);

onmessage = ({ data: { id, request } }) => {
  ready.then((handle) => handle(request, (response) => postMessage({ id, response }))).catch(fail);
};
