import { create } from "zustand";
import type { Track, ViewerBitmaps } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { followLatest } from "./latest.ts";

export const NO_PICTURES: ViewerBitmaps = { frame: -1, bitmaps: {}, preview: false };

/** Every track of one frame arrives together, so no two views can show different frames. */
export const usePictures = create<ViewerBitmaps>(() => NO_PICTURES);

export const showFrame = followLatest(usePictures, (frame: number, tracks: Track[]) =>
  engine.viewer.bitmaps(frame, tracks),
);
