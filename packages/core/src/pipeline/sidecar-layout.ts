// Where a ladder's sidecar and its weights lie. The player reads this file too, so it imports nothing.

/** The `DATA-ID` under which a master playlist names its sidecar. */
export const SIDECAR_ID = "org.rescale-studio.sidecar";
export const SIDECAR_FORMAT = 1;
export const WEIGHTS_FOLDER = "rescale-weights";

/** In bytes. A playlist of that size lists more than a day of 2-second segments. */
export const MAX_BYTES = { playlist: 8e6, sidecar: 8e6, weights: 1e6 };
export const MAX_RUNGS = 32;

/** A set of weights is named by its SHA-256. So a sidecar holds no URL, and no cache can serve a stale set. */
export const weightsPath = (sha256: string): string => `${WEIGHTS_FOLDER}/${sha256.slice(0, 24)}.bin`;

export const isPlaylistName = (name: string): boolean => /\.m3u8?$/i.test(name);
