// The service worker: it keeps one whole build for use offline. scripts/stamp fills in the two names.
const ASSETS = "@ASSETS@";
const FILES = "@FILES@".split(" ");

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
/** Caches belong to the whole origin, which may host other copies of the site. */
const PREFIX = `phase-zero ${HOME} `;
/** Milliseconds to wait for a poor network before the kept page is shown. */
const PATIENCE = 3000;

/**
 * Many hosts redirect /licences.html to /licences, and a browser refuses to show a page from a response that was
 * redirected. A copy of the response does not remember that.
 * @param {Response} response
 */
function withoutRedirect(response) {
  if (!response.ok) throw new Error(`${response.url} gave the status ${response.status}.`);
  return response.redirected ? new Response(response.body, { headers: response.headers }) : response;
}

async function keepBuild() {
  const page = await fetch(HOME, { cache: "no-cache" });
  if (!(await page.clone().text()).includes(ASSETS)) throw new Error("The site was redeployed meanwhile.");
  const cache = await caches.open(PREFIX + ASSETS);
  // One file at a time, and at a low priority, leaves most of a slow line to whatever the page asks for meanwhile.
  for (const file of FILES) await cache.put(file, withoutRedirect(await fetch(file, { priority: "low" })));
  await cache.put(HOME, withoutRedirect(page));
  await worker.skipWaiting();
}

/** The build before stays too: a page of it may be open, and load a study's worker later. */
async function dropOldBuilds() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + ASSETS);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The server's answer if it gives one, so that a redeploy shows at once and a site that has moved is followed.
 * @param {Request} request
 */
async function page(request) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  /** @type {Response | undefined} */
  const answer = await Promise.race([fresh.catch(() => undefined), new Promise((giveUp) => setTimeout(giveUp, PATIENCE))]);
  if (answer?.ok || answer?.type === "opaqueredirect") return answer;
  return (await caches.match(HOME, { cacheName: PREFIX + ASSETS })) ?? fresh;
}

worker.addEventListener("install", (event) => event.waitUntil(keepBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOldBuilds()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.split(/[?#]/)[0];
  if (path === HOME || path === `${HOME}index.html`) {
    event.respondWith(page(event.request));
  } else if (path.startsWith(`${HOME}build-`)) {
    // A build's files never change.
    event.respondWith(caches.match(event.request, { ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
  }
});
