/** What the script that wasm-bindgen writes for the worker defines. */
declare const wasm_bindgen: { initSync(options: { module: WebAssembly.Module }): void };

/** What a worker's program calls as it starts. */
declare var register: (build: string, answer: (request: Uint8Array) => Uint8Array) => void;

/** The contents of data/outlines.bin, which src/atlas.rs reads. */
declare var outlines: ArrayBuffer;
