// A plain static host that serves a folder under a subfolder's path, on this machine only.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";

const SUBFOLDER = "/some/folder/";
const PACKET_BYTES = 4096;
/** A timer may fire this late, which must not slow the line down. */
const TIMER_SLACK_MS = 5;
/** As a header, the page's own policy binds its workers too. */
const POLICY = /Content-Security-Policy" content="(.*?)"/.exec(await readFile(new URL("../../index.html", import.meta.url), "utf8"))?.[1] ?? "default-src 'none'";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

/**
 * @typedef {object} Host
 * @property {string} url
 * @property {string} folder
 * @property {string} [movedTo] Every request is redirected to this address.
 * @property {string} [unavailable] A file whose name ends in this is refused.
 * @property {number} [bitsPerSecond] All responses are gzipped, may be cached, and share a line of this rate.
 * @property {number} refusals
 * @property {boolean} dropsHtmlEndings Whether /page.html is redirected to /page, as many static hosts do.
 * @property {() => number} gzippedBytes
 * @property {() => void} close
 */

/**
 * @param {string} folder
 * @returns {Promise<Host>}
 */
export async function serve(folder) {
  /** Each file counts once, as on a host that lets it be cached. @type {Map<string, Buffer>} */
  const sent = new Map();
  let lineFreeAt = 0;
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname;
    const asked = path.slice(SUBFOLDER.length).replace(/(^|\/)$/, "$1index.html");
    const name = host.dropsHtmlEndings && !extname(asked) ? `${asked}.html` : asked;
    if (host.movedTo) return response.writeHead(301, { location: host.movedTo + path.slice(SUBFOLDER.length) }).end();
    if (host.dropsHtmlEndings && path.endsWith(".html")) return response.writeHead(308, { location: path.replace(/(index)?\.html$/, "") }).end();
    if (host.unavailable && name.endsWith(host.unavailable)) {
      host.refusals += 1;
      return response.writeHead(503).end();
    }
    const body = path.startsWith(SUBFOLDER) && (await readFile(join(host.folder, name)).catch(() => null));
    if (body) sent.set(name, body);
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream", "content-security-policy": POLICY };
    if (!body || !host.bitsPerSecond) return response.writeHead(body ? 200 : 404, headers).end(body || "");

    const compressed = gzipSync(body);
    response.writeHead(200, { ...headers, "content-encoding": "gzip", "cache-control": "max-age=600" });
    for (let start = 0; start < compressed.length && !response.destroyed; start += PACKET_BYTES) {
      const packet = compressed.subarray(start, start + PACKET_BYTES);
      lineFreeAt = Math.max(lineFreeAt, performance.now() - TIMER_SLACK_MS) + (8000 * packet.length) / host.bitsPerSecond;
      await setTimeout(Math.max(0, lineFreeAt - performance.now()));
      response.write(packet);
    }
    response.end();
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  /** @type {Host} */
  const host = {
    url: `http://127.0.0.1:${port}${SUBFOLDER}`,
    folder,
    refusals: 0,
    dropsHtmlEndings: false,
    gzippedBytes: () => [...sent.values()].reduce((sum, body) => sum + gzipSync(body).length, 0),
    close: () => server.close().closeAllConnections(),
  };
  return host;
}
