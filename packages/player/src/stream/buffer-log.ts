// Which rung lies where in a video's buffer. A frame's size mostly tells its rung, and this tells apart rungs of one size.

/** In seconds: a decoder may hold frames that far ahead, and then finishes their GOP, whatever replaces it in the buffer. */
const DECODED_AHEAD = 1;
/** In seconds. A segment's edges are rounded, and no frame is this short. */
const ROUNDING = 0.003;

interface Segment {
  start: number;
  end: number;
  rung: string;
  isAppended?: boolean;
}

const holds = ({ start, end }: Segment, seconds: number): boolean =>
  start <= seconds + ROUNDING && seconds + ROUNDING < end;

export class BufferLog {
  onChange?(): void;
  /** In the order in which they came. */
  #segments: Segment[] = [];

  constructor(
    private readonly video: Pick<HTMLVideoElement, "addEventListener" | "currentTime" | "seeking">,
    signal: AbortSignal,
  ) {
    video.addEventListener("emptied", () => (this.#segments = []), { signal });
    video.addEventListener("seeking", () => this.#forgetReplaced(), { signal });
  }

  /** A segment may go into the buffer from now on. */
  offer(start: number, end: number, rung: string): void {
    this.#segments.push({ start, end, rung });
  }

  /** The last segment that was offered for this time is in the buffer. */
  confirm(seconds: number): void {
    const segment = this.#segments.findLast((own) => holds(own, seconds));
    if (!segment) return;
    segment.isAppended = true;
    const { currentTime, seeking } = this.video;
    const isInDecoder = currentTime > segment.start - DECODED_AHEAD && currentTime < segment.end;
    if (seeking || !isInDecoder) this.#forgetBefore(segment);
    this.onChange?.();
  }

  /** Those that a frame at this time may be of. There is none if its segment came before the log began. */
  rungsAt(seconds: number): string[] {
    const segments = this.#segments.filter((segment) => holds(segment, seconds));
    return segments.some(({ isAppended }) => isAppended) ? segments.map(({ rung }) => rung) : [];
  }

  /** A seek empties the decoder. */
  #forgetReplaced(): void {
    for (const segment of this.#segments.filter(({ isAppended }) => isAppended)) this.#forgetBefore(segment);
  }

  #forgetBefore(later: Segment): void {
    const place = this.#segments.indexOf(later);
    const isCovered = ({ start, end }: Segment): boolean => start > later.start - 0.1 && end < later.end + 0.1;
    this.#segments = this.#segments.filter((segment, own) => own >= place || !isCovered(segment));
  }
}
