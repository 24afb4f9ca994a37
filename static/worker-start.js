// Starts a worker from the compiled module that the page sends. The query names the build.
importScripts(`worker.js${location.search}`);

/** @param {MessageEvent<WebAssembly.Module>} event */
onmessage = (event) => {
  wasm_bindgen.initSync({ module: event.data });
};
