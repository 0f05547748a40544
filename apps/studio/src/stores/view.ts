import { create } from "zustand";
import type { Side, Track } from "../engine/protocol.ts";

export const MODES = ["slider", "beside", "flip", "difference", "ssim"] as const;

export type Mode = (typeof MODES)[number];

export interface Position {
  x: number;
  y: number;
}

export const HIDDEN_TRACKS = ["small", "pattern", "trueBands", "restoredBands"] as const satisfies Track[];

export interface View {
  sides: [Side, Side];
  mode: Mode;
  /** The side that the flip view shows. */
  flipped: 0 | 1;
  /** Where the two sides meet, from 0 to 1 across the viewer. */
  split: number;
  /** Screen pixels for each pixel of the video. Undefined fits the picture to the viewer. */
  zoom?: number;
  /** The zoom at which it fits. */
  fit: number;
  /** The point in the middle of the viewer, from 0 to 1 across the picture. */
  centre: Position;
  /** The charts' lines that are switched off, by their labels. */
  hiddenLines: string[];
  /** The bitrates that the rate–distortion chart is zoomed in on, in kbit/s. */
  rates?: [number, number];
}

const MAX_ZOOM = 64;

export const FITTED = { zoom: undefined, centre: { x: 0.5, y: 0.5 } };

export const useView = create<View>(() => ({
  sides: ["source", "restored"],
  mode: "slider",
  flipped: 1,
  split: 0.5,
  fit: 1,
  hiddenLines: [],
  ...FITTED,
}));

/** Apart from the view, so that a move of the mouse draws nothing again. */
export const usePointer = create<{ pixel?: Position }>(() => ({}));

export const clamp = (value: number, min = 0, max = 1): number => Math.min(Math.max(value, min), max);

/** The sides, and what is made of them. */
export function comparedTracks({ sides, mode }: View): Track[] {
  return mode === "difference" || mode === "ssim" ? [...sides, mode] : sides;
}

export function toggleLine(label: string): void {
  useView.setState(({ hiddenLines }) => ({
    hiddenLines: hiddenLines.includes(label) ? hiddenLines.filter((other) => other !== label) : [...hiddenLines, label],
  }));
}

export function nextMode(): void {
  useView.setState(({ mode }) => ({ mode: MODES[(MODES.indexOf(mode) + 1) % MODES.length] }));
}

export function flip(): void {
  useView.setState(({ flipped }) => ({ mode: "flip", flipped: flipped ? 0 : 1 }));
}

/** Choosing the other side's track swaps the two. */
export function setSide(index: 0 | 1, track: Side): void {
  const { sides } = useView.getState();
  const other = sides[1 - index] === track ? sides[index] : sides[1 - index];
  useView.setState({ sides: index === 0 ? [track, other] : [other, track] });
}

/** `anchor` is the point of the picture that stays where it is. */
export function zoomTo(wanted: number, anchor = useView.getState().centre): void {
  const { fit, zoom = fit, centre } = useView.getState();
  const next = clamp(wanted, Math.min(fit, 1), Math.max(fit, MAX_ZOOM));
  const towards = (axis: "x" | "y"): number => clamp(anchor[axis] + ((centre[axis] - anchor[axis]) * zoom) / next);
  useView.setState(next === fit ? FITTED : { zoom: next, centre: { x: towards("x"), y: towards("y") } });
}

/** Steps through the powers of two, at which every pixel is equally large. */
export function stepZoom(direction: 1 | -1): void {
  const { fit, zoom = fit } = useView.getState();
  const power = direction > 0 ? Math.floor(Math.log2(zoom)) : Math.ceil(Math.log2(zoom));
  zoomTo(2 ** (power + direction));
}

/** In parts of the picture's width and height. */
export function pan(x: number, y: number): void {
  const { zoom, centre } = useView.getState();
  if (zoom) useView.setState({ centre: { x: clamp(centre.x + x), y: clamp(centre.y + y) } });
}
