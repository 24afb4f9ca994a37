// A web worker. The page first sends it a program, as its name and its compiled module, and then requests as bytes.

/** @type {(request: Uint8Array) => Uint8Array} */
let answer;

/** The program calls this as it starts. @param {string} build @param {typeof answer} programsAnswer */
self.register = (build, programsAnswer) => {
  answer = programsAnswer;
  postMessage(build);
};

/** @param {MessageEvent<[string, WebAssembly.Module] | ArrayBuffer>} event */
onmessage = ({ data }) => {
  if (data instanceof ArrayBuffer) {
    const { buffer } = answer(new Uint8Array(data));
    postMessage(buffer, [buffer]);
  } else {
    const [name, module] = data;
    importScripts(`../worker-${name}.js`);
    wasm_bindgen.initSync({ module });
  }
};
