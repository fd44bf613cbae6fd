// The service worker. It keeps the files of one version for use offline. It also hands a program the lines that are
// typed for it, since a Web Worker can wait for a request and not for a message.
"use strict";
/* global FILES, VERSION */

const service = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = service.registration;
// One site may hold several playgrounds.
const [FAMILY, CACHE] = [`cutset ${scope} `, `cutset ${scope} ${VERSION}`];
/** As JSON, by the name of the reader that waits for it. @type {Map<string, string>} */
const lines = new Map();

async function keepFiles() {
  await (await caches.open(CACHE)).addAll(FILES.map((name) => new Request(name, { cache: "no-cache" })));
}

async function dropOtherVersions() {
  for (const name of await caches.keys()) if (name.startsWith(FAMILY) && name !== CACHE) await caches.delete(name);
}

/** Empty if no line has come yet. @param {string} reader */
async function line(reader) {
  if (!lines.has(reader)) await new Promise((resume) => setTimeout(resume, 50));
  const text = lines.get(reader) ?? "";
  lines.delete(reader);
  return new Response(text);
}

service.addEventListener("install", (event) => event.waitUntil(keepFiles()));
service.addEventListener("activate", (event) => event.waitUntil(dropOtherVersions().then(() => service.clients.claim())));
service.addEventListener("message", ({ data }) => lines.set(data.reader, JSON.stringify(data.line)));
service.addEventListener("fetch", (event) => {
  const [, path, query] = event.request.url.match(/^([^?#]*)\??([^#]*)/) ?? [];
  const name = path.startsWith(scope) ? path.slice(scope.length) || "index.html" : "";
  if (name === "line") event.respondWith(line(query));
  else if (FILES.includes(name)) event.respondWith(caches.match(name, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
});
