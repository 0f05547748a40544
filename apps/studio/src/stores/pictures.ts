import { create } from "zustand";
import type { Pictures, Track } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { showProblem } from "./session.ts";

export const NO_PICTURES: Pictures = { frame: -1, bitmaps: {}, preview: false };

/** Every track of one frame arrives together, so no two views can show different frames. */
export const usePictures = create<Pictures>(() => NO_PICTURES);

let wanted: { frame: number; tracks: Track[] } | undefined;
let fetching = false;

/** One request is in flight at a time. While scrubbing, those in between are skipped. */
export async function showFrame(frame: number, tracks: Track[]): Promise<void> {
  wanted = { frame, tracks };
  if (fetching) return;
  fetching = true;
  while (wanted) {
    const request: { frame: number; tracks: Track[] } = wanted;
    wanted = undefined;
    try {
      const pictures = await engine.bitmaps(request.frame, request.tracks);
      const old = Object.values(usePictures.getState().bitmaps);
      usePictures.setState(pictures);
      // Once the views have drawn the new ones.
      requestAnimationFrame(() => old.map((bitmap) => bitmap.close()));
    } catch (error) {
      // A request for a clip that has since been replaced may fail, and that is no problem.
      if (!wanted) showProblem(error);
    }
  }
  fetching = false;
}
