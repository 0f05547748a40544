// What Node and browsers each provide.

import type { LadderReport, Shelf } from "@rescale/analysis/ladder";
import type { BackendProvider } from "@rescale/core/backend";
import type { MediaIo } from "@rescale/core/media";
import type { BareNetwork, Catalogue, Model } from "@rescale/core/model";
import type { Context, DetachedTag, RestoredVideo } from "@rescale/core/pipeline";
import type { Clip, MediaFile } from "@rescale/core/video";
import type { LadderKey } from "../ladder/layout.ts";
import type { Site } from "../ladder/publish.ts";
import type { Input, Written } from "./results.ts";

export interface OutputRequest {
  /** A path in Node. */
  name: string;
  /** A `site` is a ladder's folder. */
  kind: "file" | "folder" | "site";
}

export interface WorkspaceRequest {
  input: Input;
  /** Absent if nothing is to be delivered. */
  output?: OutputRequest;
  /** Files that are read beside the input, and that the output must not replace. */
  alsoRead: string[];
  force?: boolean;
  signal: AbortSignal;
  onNote(note: string): void;
}

export type Delivered = Pick<Written<Input>, "file" | "bytes">;

/** One rendition of the video in a playlist. */
export interface StoredRung {
  name: string;
  /** Its URI, as the master playlist has it. It is empty if there is none. */
  playlist: string;
  height?: number;
  /** Its video, and if they are asked for its tag from the sidecar, and its audio and subtitles. */
  open(parts: { tag?: boolean; renditions?: boolean }): Promise<Clip>;
}

export interface StoredLadder {
  /** From the top down. */
  rungs: StoredRung[];
  /** Refuses now a sidecar that could not be written. What it gives writes one, and gives its path. */
  claimSidecar(force?: boolean): Promise<(tags: DetachedTag[], cap?: string) => Promise<string>>;
}

/** The folder that a ladder is made in. */
export interface LadderSite extends Shelf, Pick<Site, "write"> {
  /** Refuses a folder that holds anything else. Gives the report if it holds this very ladder, finished. */
  claim(key: LadderKey): Promise<LadderReport | undefined>;
  /** Puts in place what was written and the player's scripts, and clears the shelf. */
  finish(): Promise<void>;
}

/** The files of the work on one input. What has not been delivered goes with it. */
export interface Workspace<File extends MediaFile = MediaFile> extends Disposable {
  media: MediaIo<File>;
  /** The input, or another clip beside it. Of a playlist, the rung that is named, or else the top one. */
  openClip(other?: Input, rung?: string | number): Promise<Clip>;
  /** Undefined for an input that is no playlist. */
  openLadder(input: Input): Promise<StoredLadder | undefined>;
  /** For an output of that kind. */
  site(): LadderSite;
  /** Makes a finished file the output. */
  deliver(file: File): Promise<Delivered>;
  /** Makes the output a folder of PNG frames. */
  deliverFrames(restored: RestoredVideo, context: Context): Promise<Delivered>;
}

export type TextWriter = (text: string) => Promise<void>;

export interface Platform {
  backends: BackendProvider[];
  /** Set where AV1 does not come from ffmpeg. */
  av1Encoder?: "webcodecs";
  /** Set where the user runs the encoder, and not a page. */
  takesEncoderParams?: true;
  shippedModels(): Promise<Catalogue>;
  /** Undefined for text that is no path here. */
  openPackageAt(path: string): Promise<Model | undefined>;
  readNetworkAt(path: string): Promise<BareNetwork | undefined>;
  filesOfPackageAt(path: string): string[];
  isFolder(output: string): boolean;
  openWorkspace(request: WorkspaceRequest): Promise<Workspace>;
  /** Refuses paths that cannot all be written, and gives what writes each. */
  claimTextFiles(paths: (string | undefined)[], inputs: Input[], force?: boolean): Promise<(TextWriter | undefined)[]>;
}
