// What the operations that write a video take and give.

import type { Carried } from "@rescale/analysis/adapt";
import type { AdaptFigures } from "@rescale/analysis/adapt-encode";
import type { LadderReport } from "@rescale/analysis/ladder";
import type { Savings } from "@rescale/analysis/plan";
import type { EncodingFields } from "@rescale/core/media";
import { type Damage, type FrameFormat, hdrOf } from "@rescale/core/video";

/** A path in Node, and a `Blob` in a browser. */
export type Input = string | Blob;

export interface Written<In extends Input> {
  /** In Node the output's path, and in a browser the file itself. */
  file: In extends string ? string : File;
  bytes: number;
  /** The model's exact name, as in `selfc-codec@1`. */
  model: string;
  label: string;
  backend: string;
  /** Bits a sample of the written video, and its kind of HDR. That is null for SDR. */
  depth: number;
  hdr: "PQ" | "HLG" | null;
  /** Set if the input's depth or HDR was not kept. */
  converted: boolean;
  /** Check this before you delete a source. */
  damage: Damage | null;
  /** What the user should be told, such as how the source was converted. */
  notes: string[];
}

export function depthFieldsOf(
  written: FrameFormat,
  input: FrameFormat,
): Pick<Written<Input>, "depth" | "hdr" | "converted"> {
  const hdr = hdrOf(written);
  return { depth: written.depth, hdr: hdr ?? null, converted: written.depth !== input.depth || hdr !== hdrOf(input) };
}

export interface ShrinkResult<In extends Input = Input> extends Written<In>, Savings {
  /** `copy` if the source's video stream was within `size` as it is. */
  codec: EncodingFields | { codec: "copy" };
  /** With `size`, `targetVmaf`, `adapt` or the model `auto`: what was saved, and how. */
  reason?: string;
  /** What came of adapting: the network that restores the file, and the bytes of its weights. */
  adaptation?: Carried;
}

export interface AdaptResult<In extends Input = Input> extends Written<In>, AdaptFigures {
  /** The network that restores the file, and the bytes of its weights. */
  adaptation: Carried;
}

export interface AdaptedRung extends AdaptFigures {
  name: string;
  /** The network that restores it, and the bytes of its weights. */
  adaptation: Carried;
}

export interface AdaptLadderResult extends Pick<Written<string>, "backend" | "damage" | "notes"> {
  /** The sidecar's path. */
  file: string;
  /** Those that it could be made for, from the top down. */
  rungs: AdaptedRung[];
}

export interface LadderResult extends Pick<Written<string>, "damage" | "notes"> {
  /** The master playlist's path. */
  file: string;
  /** Null after `plan` or `only`, until a call without them packages the rungs. */
  report: LadderReport | null;
  /** The rungs that are still to be made, as `only` takes them. */
  unfinished: string[];
}

export interface RestoreResult<In extends Input = Input> extends Written<In> {
  width: number;
  height: number;
  frames: number;
}
