// Which rung lies where in a video's buffer. A frame's size mostly tells its rung, and this tells apart rungs of one size.

/** In seconds. A segment's edges are rounded, and no frame is this short. */
const ROUNDING = 0.003;
/** In seconds. No frame that is further behind the playhead is still to be shown. */
const BEHIND = 10;

interface Segment {
  start: number;
  end: number;
  rung: string;
  /** Set once it is in the buffer: how many seconds ahead of the playhead it came. Infinite if a seek came after it. */
  lead?: number;
}

const holds = ({ start, end }: Segment, seconds: number): boolean =>
  start <= seconds + ROUNDING && seconds + ROUNDING < end;

export class BufferLog {
  onChange?(): void;
  /** In the order in which they came. */
  #segments: Segment[] = [];

  constructor(
    private readonly video: Pick<HTMLVideoElement, "addEventListener" | "buffered" | "currentTime" | "seeking">,
    signal: AbortSignal,
  ) {
    video.addEventListener("emptied", () => (this.#segments = []), { signal });
    // A seek empties the decoder.
    video.addEventListener(
      "seeking",
      () => {
        for (const segment of this.#segments) if (segment.lead !== undefined) segment.lead = Number.POSITIVE_INFINITY;
      },
      { signal },
    );
  }

  /** A segment may go into the buffer from now on. */
  offer(start: number, end: number, rung: string): void {
    this.#forgetGone();
    this.#segments.push({ start, end, rung });
  }

  /** The last segment that was offered for this time is in the buffer. */
  confirm(seconds: number): void {
    const segment = this.#segments.findLast((own) => holds(own, seconds));
    if (!segment) return;
    const { currentTime, seeking } = this.video;
    segment.lead = seeking ? Number.POSITIVE_INFINITY : segment.start - currentTime;
    this.onChange?.();
  }

  /**
   * Those that a frame at this time may be of. A decoder reads `ahead` seconds of the playhead, and so may still show a
   * segment that was replaced in the buffer. There are none if the frame's segment came before the log began.
   */
  rungsAt(seconds: number, ahead: number): string[] {
    const segments = this.#segments.filter((segment) => holds(segment, seconds));
    if (segments.every(({ lead }) => lead === undefined)) return [];
    const certain = segments.findLastIndex(({ lead = 0 }) => lead > ahead);
    return segments.slice(Math.max(certain, 0)).map(({ rung }) => rung);
  }

  /** A segment that was played and has left the buffer is offered again before it is shown again. */
  #forgetGone(): void {
    const { buffered, currentTime } = this.video;
    const ranges = Array.from({ length: buffered.length }, (_, range) => [buffered.start(range), buffered.end(range)]);
    this.#segments = this.#segments.filter(
      ({ start, end }) => end > currentTime - BEHIND || ranges.some(([from, to]) => start < to && from < end),
    );
  }
}
