// Gives a plain static host what the studio needs: the headers that isolate the page, and a copy for use offline.

interface LifeEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent extends LifeEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

/** TypeScript's library for workers cannot stand beside the DOM's. */
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LifeEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

const { scope } = worker.registration;
/** The query names the build. */
const CACHE = `${scope} ${location.search}`;

/** Another tab may still run one of them, and the host has its files no longer. */
async function dropEarlierBuilds(): Promise<void> {
  const tabs = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  const stale = (await caches.keys()).filter((name) => name.startsWith(`${scope} `) && name !== CACHE);
  await Promise.all(stale.map((name) => caches.delete(name)));
}

/** A file in `assets` has its content's hash in its name, so a copy of it is never out of date. */
async function find(event: FetchEvent): Promise<Response> {
  const { request } = event;
  const key = request.url.replace(/(index\.html)?([?#].*)?$/, "");
  const isAsset = key.startsWith(`${scope}assets/`);
  const copy = await caches.match(key, { cacheName: CACHE }).catch(() => undefined);
  if (copy && isAsset) return copy;
  const earlier = isAsset ? await caches.match(key).catch(() => undefined) : undefined;
  const response = earlier ?? (await fetch(request).catch(() => copy ?? Response.error()));
  if (response !== copy && response.status === 200) {
    const fresh = response.clone();
    // A full disk costs the offline copy, and nothing else.
    event.waitUntil(
      caches
        .open(CACHE)
        .then((cache) => cache.put(key, fresh))
        .catch(() => {}),
    );
  }
  return response;
}

function isolating(response: Response): Response {
  // A redirect or a network error cannot be rebuilt.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

worker.addEventListener("install", (event) => event.waitUntil(worker.skipWaiting()));
worker.addEventListener("activate", (event) => event.waitUntil(dropEarlierBuilds().then(() => worker.clients.claim())));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope))
    event.respondWith(find(event).then(isolating));
});

export {};
