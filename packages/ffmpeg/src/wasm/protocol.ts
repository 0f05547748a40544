// What the runner and the thread of one command say to each other.

import type { Bytes } from "@rescale/core/video";
import type { Pipes } from "./pipes.ts";

export interface Command<File> {
  module: WebAssembly.Module;
  urls: { core: string; thread: string };
  tool: "exec" | "ffprobe";
  args: string[];
  /** The most threads that it starts. */
  threads: number;
  /** By the path that `args` has for each. */
  inputs: Record<string, { file: File } | { text: string }>;
  /** The files in its working folder, by name, if it has one. */
  folder?: Record<string, Bytes>;
  /** `place` says where on disk. Without it, the file is kept in memory. */
  output?: { path: string; place?: string };
  pipes: Pipes;
}

export type CommandMessage =
  | { kind: "needs-input" }
  | { kind: "chunk"; chunk: Bytes }
  | { kind: "ended"; status: number; log: string; file?: Bytes; folder?: Record<string, Bytes> }
  | { kind: "crashed"; reason: string };
