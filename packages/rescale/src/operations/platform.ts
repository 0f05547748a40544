// What Node and browsers each provide.

import type { BackendProvider } from "@rescale/core/backend";
import type { MediaIo } from "@rescale/core/media";
import type { BareNetwork, Catalogue, Model } from "@rescale/core/model";
import type { Context, RestoredVideo } from "@rescale/core/pipeline";
import type { Clip, MediaFile } from "@rescale/core/video";
import type { Input, Written } from "./results.ts";

export interface OutputRequest {
  /** A path in Node. */
  name: string;
  kind: "file" | "folder";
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

/** The files of the work on one input. What has not been delivered goes with it. */
export interface Workspace<File extends MediaFile = MediaFile> extends Disposable {
  media: MediaIo<File>;
  /** The input, or another clip beside it. */
  openClip(other?: Input): Promise<Clip>;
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
