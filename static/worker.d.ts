/** What the script that wasm-bindgen writes for the worker defines. */
declare const wasm_bindgen: { initSync(options: { module: WebAssembly.Module }): void };
