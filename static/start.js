// Starts the page, or says why it cannot. Then it has the site kept for use offline.

/** The smallest module that uses a 128-bit vector, as the site's own do. */
const VECTOR_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];
/** Milliseconds for which the first chart has the network to itself. */
const HEAD_START = 3000;

/** @param {string} message */
function fail(message) {
  const loading = document.getElementById("loading");
  loading?.setAttribute("role", "alert");
  loading?.replaceChildren(message);
}

async function start() {
  // Every import starts here, so that a browser without WebAssembly gets as far as its message.
  const [app, code] = await Promise.all([import(`${new URL("../app.js", import.meta.url)}`), fetch(new URL("../app_bg.wasm", import.meta.url))]);
  await app.default({ module_or_path: code });
  // A private window, or a host without HTTPS, has no service workers. The page then needs its server.
  setTimeout(() => navigator.serviceWorker?.register("offline.js").catch(() => {}), HEAD_START);
}

if (typeof WebAssembly === "undefined" || !WebAssembly.validate(new Uint8Array(VECTOR_MODULE))) {
  fail("Phase Zero needs WebAssembly with SIMD, which this browser lacks or has switched off. Use Chrome or Edge 91, Firefox 114 or Safari 16.4, or later.");
} else {
  start().catch((error) => fail(`Phase Zero could not be loaded (${error}). Check the connection, then reload.`));
}
