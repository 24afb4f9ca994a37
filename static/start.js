// Starts the page, or says why it cannot.
// It is no module, since a browser runs none from a file on disk, and the message would not show. It also keeps to
// syntax that a browser of 2019 can read, so that such a browser gets as far as its message.

/** The smallest module that uses a 128-bit vector and a reference type, as the site's own do. */
const TRIAL_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 8, 1, 6, 2, 1, 123, 1, 111, 11];
const BROWSERS = "Use Chrome or Edge 108, Firefox 121 or Safari 16.4, or later.";
const SCRIPT = /** @type {HTMLScriptElement} */ (document.currentScript).src;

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

/** The build's large files. scripts/stamp writes the size of each, in bytes, into the page. */
self.site = {
  sizes: JSON.parse(document.documentElement.dataset.sizes || "{}"),

  address: (file) => `${new URL(`../${file}`, SCRIPT)}`,

  // A compressed response does not say how long it will be, so the share is of the known size.
  async download(file, onProgress) {
    const response = await fetch(self.site.address(file));
    if (!response.ok || !response.body) throw new Error(`${file} gave the status ${response.status}`);

    const reader = response.body.getReader();
    const chunks = [];
    let received = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      chunks.push(chunk.value);
      received += chunk.value.length;
      onProgress(Math.min(1, received / self.site.sizes[file]));
    }
    return new Blob(chunks).arrayBuffer();
  },
};

/** @param {number} share */
function showProgress(share) {
  const loading = document.getElementById("loading");
  if (loading && !loading.hasAttribute("role")) loading.textContent = `Downloading the page, ${Math.floor(100 * share)}\u00a0%`;
}

async function start() {
  // Every import starts here, so that a browser without WebAssembly gets as far as its message.
  const [app, code, outlines] = await Promise.all([
    import(self.site.address("app.js")),
    self.site.download("app_bg.wasm", showProgress),
    self.site.download("outlines.bin", () => {}),
    import(self.site.address("static/programs.js")),
  ]);
  self.outlines = outlines;
  await app.default({ module_or_path: code });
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
