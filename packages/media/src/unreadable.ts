// Tells the faults of a file or a decoder, which ffmpeg may get past, from our own, which nothing must hide.

import { messageOf, RescaleError } from "@rescale/core/support";

export class UnreadableError extends RescaleError {
  constructor(cause: unknown) {
    super("invalid-input", `this browser cannot read the video: ${messageOf(cause)}`, { cause });
  }
}

/** For a call of a demuxer or a decoder, and no code of ours. They report a bad file with errors of any class. */
export async function reading<Result>(call: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    throw new UnreadableError(error);
  }
}

/** The same for their packets and frames. An error in the caller's loop does not pass through here. */
export async function* readingEach<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  try {
    yield* items;
  } catch (error) {
    throw new UnreadableError(error);
  }
}

/** For a `catch`. */
export function ifUnreadable(error: unknown): undefined {
  if (error instanceof UnreadableError) return undefined;
  throw error;
}
