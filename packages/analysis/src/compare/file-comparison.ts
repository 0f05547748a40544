import type { Packet } from "@rescale/core/media";
import type { MediaContext, SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { type Bytes, frameCount, numbersIn, type Span } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import { Comparison, planeFormatOf, type ScoringOptions } from "../measure/comparison.ts";
import type { Findings } from "../report/quality.ts";
import { Doubts } from "./doubts.ts";
import { type Encode, packetsOf } from "./encode.ts";
import { type Pairing, pairingOf, rateOfFrames } from "./pairing.ts";
import { thumbnailer } from "./thumbnail.ts";

/** One encode against its source, frame by frame. */
export interface FileMeasurement extends Findings {
  encode: Encode;
  offset: number;
  border: number;
  /** The source's frames that have a partner, and those partners. */
  span: Span;
  partners: number[];
  /** The file's own, in display order. */
  packets?: Packet[];
  notes: string[];
}

const formatRate = (rate: number): number => Number(rate.toFixed(3));

/** Scores an encode at one offset, a frame at a time and in order, so that it can stop and go on. */
export class FileComparison {
  readonly span: Span;
  /** How many of its frames are scored. */
  done = 0;
  packets?: Packet[];
  readonly #pairing: Pairing;
  readonly #comparison: Comparison;
  readonly #doubts = new Doubts();
  readonly #thumbnailOf: ReturnType<typeof thumbnailer>;

  constructor(
    private readonly source: SourceVideo,
    readonly encode: Encode,
    readonly offset: number,
    readonly options: ScoringOptions,
  ) {
    const { format, timing } = source.clip.video;
    this.#pairing = pairingOf(timing, encode.video.timing);
    const paired = numbersIn({ start: 0, count: frameCount(timing) }).filter(
      (frame) => this.partnerOf(frame) !== undefined,
    );
    if (paired.length === 0)
      throw new RescaleError(
        "invalid-option",
        `at an offset of ${offset}, ${encode.clip.name} shares no frame with the source`,
      );
    this.span = { start: paired[0], count: paired.length };
    this.#comparison = new Comparison(options);
    this.#thumbnailOf = thumbnailer(format);
  }

  get isComplete(): boolean {
    return this.done === this.span.count;
  }

  partnerOf(frame: number): number | undefined {
    return this.#pairing.partnerOf(frame + this.offset);
  }

  /** Gives the encode's frame, in the source's format. */
  async scoreNext(context: MediaContext): Promise<Bytes> {
    const { backend } = context;
    const { format } = this.source.clip.video;
    const frame = this.span.start + this.done;
    const partner = this.partnerOf(frame) ?? 0;
    if (this.done === 0) this.packets = await packetsOf(this.encode, context);
    const [[wanted], seen] = await Promise.all([
      this.source.frames({ start: frame, count: 1 }),
      this.encode.read(partner, context),
    ]);
    using reference = backend.upload([wanted], format);
    using distorted = backend.upload([seen], format);
    const planes = planeFormatOf(format);
    const [first, second] =
      planes === format
        ? [[wanted], [seen]]
        : await Promise.all([reference, distorted].map((group) => backend.download(group, planes)));
    const place = { start: this.done, count: 1 };
    await this.#comparison.planes.add(place, first, second, planes, backend);
    await this.#comparison.add(place, reference, distorted, backend);
    if (partner !== this.partnerOf(frame - 1))
      this.#doubts.add(frame, this.#thumbnailOf(wanted), this.#thumbnailOf(seen));
    this.done++;
    return seen;
  }

  async run(context: MediaContext): Promise<FileMeasurement> {
    while (!this.isComplete) {
      context.signal.throwIfAborted();
      context.onProgress({ task: `Scoring: ${this.encode.label}`, done: this.done, total: this.span.count });
      await this.scoreNext(context);
    }
    return this.measurement();
  }

  /** By the source's frames, with gaps. */
  scores(): (FrameScore | undefined)[] {
    const { start } = this.span;
    return [...Array(start), ...this.#comparison.byFrame(frameCount(this.source.clip.video.timing) - start)];
  }

  notes(): string[] {
    const { start, count } = this.span;
    const [own, wanted] = [this.encode.video.timing, this.source.clip.video.timing];
    const rates = `It has ${formatRate(rateOfFrames(own))} frames a second and the source ${formatRate(rateOfFrames(wanted))}`;
    const [first, last] = [start, start + count - 1].map((frame) => this.partnerOf(frame) ?? 0);
    const spare = this.#pairing.byTime ? 0 : frameCount(own) - (last - first + 1);
    return [
      this.encode.clip.damage?.message,
      ...this.encode.notes,
      this.#pairing.byTime && `${rates}, so each source frame meets the one that a player shows at its time`,
      !this.#pairing.byTime &&
        Math.abs(rateOfFrames(own) - rateOfFrames(wanted)) > 0.01 &&
        `${rates}; frames are paired by their number`,
      count < frameCount(wanted) &&
        `It covers only frames ${start} to ${start + count - 1} of the source's ${frameCount(wanted)}`,
      spare > 0 && `${spare} of its frames ${spare === 1 ? "has" : "have"} no partner in the source`,
      ...this.#doubts.notes(),
    ].filter((note) => typeof note === "string");
  }

  measurement(): FileMeasurement {
    const { encode, offset, span, packets } = this;
    const partners = numbersIn(span).map((frame) => this.partnerOf(frame) ?? 0);
    return {
      ...this.#comparison.findings(),
      encode,
      offset,
      border: this.options.border,
      span,
      partners,
      packets,
      notes: this.notes(),
    };
  }
}
