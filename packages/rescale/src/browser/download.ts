import { RescaleError } from "@rescale/core/support";

/** For a `catch`. A browser remembers a module that failed to load until the page is reloaded. */
export const notLoaded = (what: string) => (): never => {
  throw new RescaleError("download-failed", `${what} could not be loaded: check the connection, and reload the page`);
};

export function download(url: string, what: string): Promise<ArrayBuffer> {
  return fetch(url)
    .then((response) => (response.ok ? response.arrayBuffer() : Promise.reject()))
    .catch(notLoaded(what));
}
