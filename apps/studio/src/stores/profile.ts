import { frameCount, type Span } from "@rescale/core/video";
import { create } from "zustand";
import type { OpenClip, Profiles } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { followLatest } from "./latest.ts";

/** Enough to see a rhythm. Large frames get fewer, so that the engine's cache holds them all. */
const MAX_FRAMES = 60;
const MAX_PIXELS = 48 * 2 ** 20;

export const useProfile = create<Profiles & { row: number }>(() => ({
  row: 0,
  span: { start: 0, count: 1 },
  bitmaps: {},
}));

const fetchProfiles = followLatest(useProfile, (row: number, span: Span) => engine.viewer.profiles(row, span));

/** The clip is shown in pages, so that the picture stands still while the playhead moves over it. */
export function pageAt({ video: { format, timing } }: OpenClip, frame: number): Span {
  const page = Math.max(2, Math.min(MAX_FRAMES, Math.floor(MAX_PIXELS / format.width / format.height)));
  const start = frame - (frame % page);
  return { start, count: Math.min(page, frameCount(timing) - start) };
}

export function showProfiles(page: Span): void {
  void fetchProfiles(useProfile.getState().row, page);
}
