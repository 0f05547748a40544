import { RescaleError } from "@rescale/core/support";

/**
 * For a `catch`. A browser remembers a module that failed to load until the page is reloaded.
 * `fetch` and `import` fail with a TypeError or a DOMException. Any other error is a module's own.
 */
export const notLoaded =
  (what: string) =>
  (cause: unknown): never => {
    if (!(cause instanceof TypeError || cause instanceof DOMException)) throw cause;
    const message = `${what} could not be loaded: check the connection, and reload the page`;
    throw new RescaleError("download-failed", message, { cause });
  };

export function download(url: string, what: string): Promise<ArrayBuffer> {
  return fetch(url)
    .then((response) =>
      response.ok ? response.arrayBuffer() : Promise.reject(new TypeError(`HTTP ${response.status}`)),
    )
    .catch(notLoaded(what));
}
