import type { Backend } from "../backend/backend.ts";
import type { AudioChoice, MediaIo } from "../media/media-io.ts";
import type { NoteListener } from "../support/wording.ts";
import type { MediaFile } from "../video/clip.ts";

export interface Progress {
  /** What is being done, in words that may change between releases. */
  task: string;
  done: number;
  total: number;
  /** Set unless they count frames. */
  unit?: "steps";
}

/** What shrinking and restoring work with. */
export interface Context {
  backend: Backend;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** For work that also opens and writes files. */
export interface MediaContext<File extends MediaFile = MediaFile> extends Context {
  media: MediaIo<File>;
  /** What becomes of the source's audio in a written file. It is copied by default. */
  audio?: AudioChoice;
  /** Whether a written file may say where its source was recorded. */
  keepLocation?: boolean;
  /** Whether a damaged export is restored all the same, with a note. */
  ignoreDamage?: boolean;
  /** Hears what of its source a written file leaves out or converts. */
  onNote?: NoteListener;
}

/** For work on files that touches no pixel. */
export type FileContext<File extends MediaFile = MediaFile> = Omit<MediaContext<File>, "backend">;

/** The same context, with each task's name followed by what it is for. */
export function concerning<C extends Context>(subject: string, context: C): C {
  return {
    ...context,
    onProgress: (progress: Progress) => context.onProgress({ ...progress, task: `${progress.task}: ${subject}` }),
  };
}
