import { TILE_PIXELS } from "./backend.ts";
import type { CodecSettings } from "./codec.ts";
import { InputError } from "./errors.ts";
import type { ModelInfo } from "./model/model.ts";
import type { Progress } from "./pipeline/stages.ts";
import { roundUp, type Size } from "./video/frame.ts";

/** In decimal units. */
export function formatBytes(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(1, Number(bytes.toPrecision(3)))) / 3));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1000 ** unit).toPrecision(3)} ${["KB", "MB", "GB"][unit - 1]}`;
}

/** Reads "8MB", "1.5 GB", "500k" or a bare number of bytes. Units are decimal. */
export function parseBytes(text: string): number {
  const [, number, prefix] = /^\s*(\d+\.?\d*|\.\d+)\s*([kmg]?)b?\s*$/.exec(text.toLowerCase()) ?? [];
  // An exponent keeps 8.2 MB exact, which a product would not.
  const bytes = Math.floor(Number(`${number}e${3 * ["", "k", "m", "g"].indexOf(prefix)}`));
  if (bytes > 0) return bytes;
  throw new InputError(`"${text}" is not a size: write one like 8MB or 500KB`);
}

export function formatKbit(kbitPerSecond: number): string {
  return kbitPerSecond.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function listInWords(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

export function nameWithScale({ label, spatialFactor }: ModelInfo): string {
  // Before a condition, so that "blur 2 ×3" does not read as a product.
  return spatialFactor > 1 ? label.replace(/(, (blur|seed) [\d.]+)*$/, ` ×${spatialFactor}$&`) : label;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function lossyWarning(model: ModelInfo, { codec }: Pick<CodecSettings, "codec">): string | undefined {
  if (model.trainedFor !== "lossless" || model.job === "upscale" || codec === "lossless") return undefined;
  return (
    `This ×${model.spatialFactor} model hides detail in faint patterns, which lossy coding destroys. ` +
    "Expect little or no gain over plain scaling here: it is made for lossless storage."
  );
}

export function tilingWarning(model: ModelInfo, { width, height }: Size): string | undefined {
  const { seesWholeFrame, spatialFactor, cell, framesPerGroup, framesAhead, contextFrames } = model;
  const pixels = roundUp(width, spatialFactor * cell) * roundUp(height, spatialFactor * cell);
  if (!seesWholeFrame || pixels * (framesPerGroup + framesAhead.down + 2 * contextFrames) <= TILE_PIXELS)
    return undefined;
  return `${model.label} looks at the whole frame, but frames this large are cut into tiles, so its result is not exact`;
}

/** Tells the time left from the pace of a task since it began. */
export class Pace {
  #first?: Progress & { time: number };

  /** Undefined until the task has moved. */
  secondsLeft(progress: Progress, time = performance.now()): number | undefined {
    if (this.#first?.task !== progress.task || progress.done < this.#first.done) this.#first = { ...progress, time };
    const moved = progress.done - this.#first.done;
    return moved > 0 ? (((time - this.#first.time) / 1000) * (progress.total - progress.done)) / moved : undefined;
  }
}
