// Starts the service worker before the studio, so that all that the studio loads is isolated and kept.

import serviceWorkerUrl from "./service-worker.ts?worker&url";

const RELOADED = "rescale-reloaded";

async function startServiceWorker(): Promise<void> {
  // This file's name changes with any part of the build.
  const build = import.meta.url.split("/").at(-1);
  const { installing, waiting, active } = await navigator.serviceWorker.register(`${serviceWorkerUrl}?${build}`);
  const worker = installing ?? waiting ?? active;
  while (worker && worker.state !== "activated" && worker.state !== "redundant")
    await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
  // These two came before it.
  await Promise.all([fetch(location.href), fetch(import.meta.url)]);
}

/** Its headers reach the page only when that is loaded again. Once is enough, or it would never end. */
function reloadsForIsolation(): boolean {
  const tried = sessionStorage.getItem(RELOADED);
  sessionStorage.removeItem(RELOADED);
  if (crossOriginIsolated || tried) return false;
  sessionStorage.setItem(RELOADED, "yes");
  location.reload();
  return true;
}

// Where a browser refuses service workers, the studio still runs on a host that sends the headers.
const reloading =
  import.meta.env.PROD &&
  (await startServiceWorker()
    .then(reloadsForIsolation)
    .catch(() => false));
if (!reloading) void import("./main.tsx");
