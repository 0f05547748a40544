/** For a URL that goes to a worker, which would read a relative one from its own place. */
export const absoluteUrl = (url: string): string => new URL(url, location.href).href;
