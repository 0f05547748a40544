import type { Span, VideoInfo } from "../video/clip.ts";
import type { Bytes } from "../video/frame.ts";
import type { Context } from "./context.ts";

/** A stream of frames that are made span by span. */
export interface FrameStream {
  task: string;
  /** Its format is the one that the frames are wanted in. */
  video: VideoInfo;
  spans: Span[];
  make(span: Span): Promise<Bytes[]>;
}

const framesIn = (spans: Span[]): number => spans.reduce((sum, { count }) => sum + count, 0);

/**
 * Makes one group ahead of those that are asked for. So decoding, the model and encoding overlap, and memory does not
 * grow with the clip.
 */
export async function* pullFrames({ task, spans, make }: FrameStream, context: Context): AsyncGenerator<Bytes> {
  const { signal, onProgress } = context;
  const total = framesIn(spans);
  async function framesOf(span: Span): Promise<Bytes[]> {
    signal.throwIfAborted();
    return await make(span);
  }
  function start(span: Span | undefined): Promise<Bytes[]> {
    const frames = span ? framesOf(span) : Promise.resolve([]);
    // Its fault is heard when its turn comes.
    frames.catch(() => {});
    return frames;
  }
  let ahead = start(spans.at(0));
  try {
    for (const [index, span] of spans.entries()) {
      signal.throwIfAborted();
      onProgress({ task, done: span.start, total });
      const frames = ahead;
      ahead = start(spans.at(index + 1));
      yield* await frames;
    }
  } finally {
    await ahead.catch(() => {});
  }
}
