// Starts a worker from the study's name and the compiled module that the page sends.

/** @param {MessageEvent<[string, WebAssembly.Module]>} event */
onmessage = ({ data: [study, module] }) => {
  importScripts(`../worker-${study}.js`);
  wasm_bindgen.initSync({ module });
};
