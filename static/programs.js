// Loads a study's program for the page's own thread, which runs the study's form, and hands the compiled module on for
// the workers. src/page/programs.rs decides what is loaded when.

/** @typedef {{ module: WebAssembly.Module, answer: (request: Uint8Array) => Uint8Array }} Program */

/** @type {Map<string, Promise<Program>>} */
const loading = new Map();
/** Each program's progress goes to the latest caller that asked for it. @type {Map<string, (share: number) => void>} */
const listeners = new Map();
/** Every program's script uses the same two global names, so programs start one after another. @type {Promise<unknown>} */
let starting = Promise.resolve();

/** @param {string} file */
function runScript(file) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: self.site.address(file), onload: resolve, onerror: reject });
    document.head.append(script);
  });
}

/** @param {string} name @returns {Promise<Program>} */
async function fetchAndStart(name) {
  const code = await self.site.download(`worker-${name}_bg.wasm`, (share) => listeners.get(name)?.(share));
  const module = await WebAssembly.compile(code);

  const started = starting.then(async () => {
    await runScript(`worker-${name}.js`);
    return new Promise((resolve, reject) => {
      self.register = (_build, answer) => resolve({ module, answer });
      self.wasm_bindgen({ module_or_path: module }).catch(reject);
    });
  });
  starting = started.catch(() => {});
  return started;
}

self.programs = {
  /** A study's own program is the smaller download. Once the site is kept offline, the one with every study is at hand. */
  isWorthLoadingAlone: (name) => `worker-${name}_bg.wasm` in self.site.sizes && !navigator.serviceWorker?.controller,

  load(name, onProgress) {
    listeners.set(name, onProgress);
    const program = loading.get(name) ?? fetchAndStart(name);
    loading.set(name, program);
    return program.finally(() => {
      loading.delete(name);
      listeners.delete(name);
    });
  },

  /** The globe's code is fetched only by a page that shows a globe. */
  async mountGlobe(host, ask) {
    const { Globe } = await import(self.site.address("static/globe/globe.js"));
    return new Globe(host, ask);
  },

  /** A private window, or a host without HTTPS, has no service workers. The page then needs its server. */
  keepOffline: () => void navigator.serviceWorker?.register("offline.js").catch(() => {}),
};
