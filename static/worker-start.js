// A web worker. The page sends it each program as a compiled module, and then requests, all under the program's name.

/** @typedef {(request: Uint8Array) => Uint8Array} Answer */

/** @type {Record<string, Answer>} */
const programs = {};
let starting = "";

/** A program calls this as it starts. @param {string} build @param {Answer} answer */
self.register = (build, answer) => {
  programs[starting] = answer;
  postMessage(build);
};

/** @param {MessageEvent<[string, WebAssembly.Module | ArrayBuffer]>} event */
onmessage = ({ data: [name, content] }) => {
  if (content instanceof ArrayBuffer) {
    const { buffer } = programs[name](new Uint8Array(content));
    postMessage(buffer, [buffer]);
  } else {
    starting = name;
    importScripts(`../worker-${name}.js`);
    wasm_bindgen.initSync({ module: content });
  }
};
