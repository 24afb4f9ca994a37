// A web worker. The page first sends it a program, as its name and its compiled module, with the outlines of the countries. Then it sends requests as bytes.

/** @type {(request: Uint8Array) => Uint8Array} */
let answer;

/** The program calls this as it starts. @param {string} build @param {typeof answer} programsAnswer */
self.register = (build, programsAnswer) => {
  answer = programsAnswer;
  postMessage(build);
};

/** @param {MessageEvent<[string, WebAssembly.Module, ArrayBuffer] | ArrayBuffer>} event */
onmessage = ({ data }) => {
  if (data instanceof ArrayBuffer) {
    const { buffer } = answer(new Uint8Array(data));
    postMessage(buffer, [buffer]);
  } else {
    const [name, module, outlines] = data;
    self.outlines = outlines;
    importScripts(`../worker-${name}.js`);
    wasm_bindgen.initSync({ module });
  }
};
