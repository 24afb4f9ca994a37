// Starts the page, or says why it cannot. Then it has the site kept for use offline.
// It is no module, since a browser runs none from a file on disk, and the message would not show. It also keeps to
// syntax that a browser of 2019 can read, so that such a browser gets as far as its message.

/** The smallest module that uses a 128-bit vector and a reference type, as the site's own do. */
const TRIAL_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 8, 1, 6, 2, 1, 123, 1, 111, 11];
const BROWSERS = "Use Chrome or Edge 108, Firefox 121 or Safari 16.4, or later.";
const SCRIPT = /** @type {HTMLScriptElement} */ (document.currentScript).src;
/** Milliseconds for which the first chart has the network to itself. */
const HEAD_START = 3000;

/** @param {string} message */
function fail(message) {
  const loading = document.getElementById("loading");
  if (!loading) return;
  loading.setAttribute("role", "alert");
  loading.textContent = message;
}

/** The layout needs `:has()`, which sets the oldest Firefox, and `dvh`, which sets the oldest Chrome. */
function canLayOut() {
  return CSS.supports("selector(:has(a))") && CSS.supports("height", "1dvh");
}

async function start() {
  // Every import starts here, so that a browser without WebAssembly gets as far as its message.
  const [app, code] = await Promise.all([import(`${new URL("../app.js", SCRIPT)}`), fetch(new URL("../app_bg.wasm", SCRIPT))]);
  await app.default({ module_or_path: code });
  // A private window, or a host without HTTPS, has no service workers. The page then needs its server.
  if (navigator.serviceWorker) setTimeout(() => navigator.serviceWorker.register("offline.js").catch(() => {}), HEAD_START);
}

if (location.protocol === "file:") {
  fail("Phase Zero cannot start from a file on disk: browsers load its code only from a web server. In this folder, run “python3 -m http.server”, then open http://localhost:8000/. Any static host does too.");
} else if (typeof WebAssembly === "undefined" || !WebAssembly.validate(new Uint8Array(TRIAL_MODULE))) {
  fail(`Phase Zero needs WebAssembly with SIMD and reference types, which this browser lacks or has switched off. ${BROWSERS}`);
} else if (!canLayOut()) {
  fail(`This browser is too old to lay out Phase Zero's page. ${BROWSERS}`);
} else {
  start().catch((error) => fail(`Phase Zero could not be loaded (${error}). Check the connection, then reload.`));
}
