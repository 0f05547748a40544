import type { Packet } from "@rescale/core/media";
import type { MediaContext, SourceVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import {
  type Bytes,
  convertedFormat,
  convertFrame,
  type FrameFormat,
  frameCount,
  hdrOf,
  type Rect,
} from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import { Comparison, planeFormatOf, type ScoringOptions } from "../measure/comparison.ts";
import type { Findings } from "../report/quality.ts";
import type { Alignment } from "./alignment.ts";
import { cutOut, describeArea, resized, sameArea, scaleArea, wholeOf } from "./areas.ts";
import { commonConversion, describeToneMapping } from "./common-range.ts";
import { conformer, describeConforming, type FrameConverter } from "./conform.ts";
import { type Encode, packetsWithWeights } from "./encode.ts";
import type { Matches } from "./matching.ts";
import { MismatchDetector } from "./mismatch.ts";
import { type Pairing, pairedFrames, partnersOf, ratesDiffer, type Slip, slipsOf } from "./pairing.ts";
import { describePairing } from "./pairing-notes.ts";
import type { Registration } from "./registration.ts";

/** One encode against its source, frame by frame. Its worst frames are numbered and placed as in the source. */
export interface FileMeasurement extends Findings {
  encode: Encode;
  /** What both were brought to. */
  format: FrameFormat;
  offset: number;
  border: number;
  /** The part of the source's frames that is scored. */
  area: Rect;
  /** The source's frames that have a partner, and those partners. */
  frames: number[];
  partners: number[];
  slips: Slip[];
  /** The file's own, in display order. */
  packets?: Packet[];
  notes: string[];
  /** False if its scores say nothing of the encode, and must not be given. */
  isScored: boolean;
  /** Set if its scores cannot be ranked: why not. */
  fault?: string;
}

export interface FileScoring extends ScoringOptions {
  /** A part of what the file holds, to score in place of all of it. */
  area?: Rect;
}

/** Scores an aligned encode, a frame at a time and in order, so that it can stop and go on. */
export class FileComparison {
  /** The source's frames that have a partner. */
  readonly frames: number[];
  /** For each of the source's frames. */
  readonly partners: Matches;
  readonly area: Rect;
  /** The source's format, at the depth and with the HDR that both are scored in. */
  readonly format: FrameFormat;
  /** Brings one of the encode's frames to that format. */
  readonly conform: FrameConverter;
  /** How many of its frames are scored. */
  done = 0;
  packets?: Packet[];
  /** Padding that a player shows would make an export look unlike its own source. */
  readonly #conformPicture?: FrameConverter;
  readonly #slips: Slip[];
  readonly #notes: string[];
  readonly #comparison: Comparison;
  readonly #mismatch: MismatchDetector;

  constructor(
    private readonly source: SourceVideo,
    readonly encode: Encode,
    readonly alignment: Alignment,
    readonly options: FileScoring,
  ) {
    const { format: original, timing } = source.clip.video;
    const { video, toAlign } = encode;
    const conversion = commonConversion(original, video.format);
    const format = convertedFormat(original, conversion);
    const own = convertedFormat(video.format, conversion);
    this.format = format;
    function conformerFor(registration?: Registration): FrameConverter {
      const conform = conformer(own, format, registration);
      return (frame, context) => conform(convertFrame(frame, video.format, own), context);
    }
    // Dropped frames that are restored give it another frame rate than its file has.
    const keepsRate = frameCount(video.timing) === frameCount(toAlign.video.timing);
    const pairing: Pairing = { ...alignment, byTime: keepsRate ? alignment.byTime : ratesDiffer(timing, video.timing) };
    this.partners = partnersOf(pairing, timing, video.timing);
    this.frames = pairedFrames(this.partners);
    if (this.frames.length === 0)
      throw new RescaleError(
        "invalid-option",
        `at an offset of ${alignment.offset}, ${encode.clip.name} shares no frame with the source`,
      );
    const registration: Registration | undefined = alignment.registration && {
      area: alignment.registration.area,
      window: scaleArea(alignment.registration.window, toAlign.video.format, video.format),
    };
    const held = registration?.area ?? wholeOf(format);
    this.area = options.area ?? held;
    this.conform = conformerFor(registration);
    if (encode.picture) {
      const window = scaleArea(
        alignment.registration?.window ?? wholeOf(toAlign.video.format),
        toAlign.video.format,
        encode.picture,
      );
      this.#conformPicture = conformerFor({ area: held, window });
    }
    this.#slips = slipsOf(pairing, this.partners);
    this.#notes = [
      encode.clip.damage?.message,
      ...encode.notes,
      describeToneMapping(original, video.format),
      ...describeConforming(own, format, registration),
      !sameArea(this.area, held) && `It is scored on the source's ${describeArea(this.area)}, which every file holds`,
      alignment.foundOffset !== undefined &&
        `The offset that was set holds for all its frames; the search found ${alignment.foundOffset}`,
      ...describePairing(timing, video.timing, pairing.byTime, this.partners, this.#slips),
    ].filter((note) => typeof note === "string");
    this.#comparison = new Comparison(options);
    this.#mismatch = new MismatchDetector(resized(format, this.area));
  }

  get isComplete(): boolean {
    return this.done === this.frames.length;
  }

  /** Gives the encode's frame, in `format`. */
  async scoreNext(context: MediaContext): Promise<Bytes> {
    const { backend } = context;
    const whole = this.format;
    const format = resized(whole, this.area);
    const frame = this.frames[this.done];
    const partner = this.partners[frame] ?? 0;
    if (this.done === 0) this.packets = await packetsWithWeights(this.encode, context);
    const [[original], own] = await Promise.all([
      this.source.frames({ start: frame, count: 1 }),
      this.encode.read(partner, context),
    ]);
    const conformed = await this.conform(own, context);
    const [wanted, seen] = [convertFrame(original, this.source.clip.video.format, whole), conformed].map((one) =>
      cutOut(one, whole, this.area),
    );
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
    if (partner !== this.partners[frame - 1])
      this.#mismatch.add(
        wanted,
        this.#conformPicture ? cutOut(await this.#conformPicture(own, context), whole, this.area) : seen,
      );
    this.done++;
    return conformed;
  }

  async run(context: MediaContext): Promise<FileMeasurement> {
    while (!this.isComplete) {
      context.signal.throwIfAborted();
      context.onProgress({ task: `Scoring: ${this.encode.label}`, done: this.done, total: this.frames.length });
      await this.scoreNext(context);
    }
    return this.measurement();
  }

  /** By the source's frames, with gaps. */
  scores(): (FrameScore | undefined)[] {
    const scores = this.#isScored ? this.#comparison.byFrame() : [];
    let place = 0;
    return this.partners.map((partner) => (partner === undefined ? undefined : scores[place++]));
  }

  notes(): string[] {
    const { isUnrelated, wrongRange } = this.#mismatch;
    if (!this.isComplete) return this.#notes;
    if (!this.#isScored)
      return [this.encode.clip.damage?.message, "It does not look like the source, so it has no scores"].filter(
        (note) => note !== undefined,
      );
    if (isUnrelated)
      return [
        ...this.#notes,
        "At this offset it does not look like the source, so its scores say nothing of the encode",
      ];
    if (this.#hasOtherTones)
      return [
        ...this.#notes,
        "Only one of the two is HDR, and the other was not tone-mapped as that one is here, so its scores mostly measure that difference",
      ];
    if (!wrongRange) return this.#notes;
    const change = wrongRange === "stretched" ? "16% more" : "14% less";
    return [...this.#notes, `It has ${change} contrast than the source: its range may be tagged wrongly`];
  }

  measurement(): FileMeasurement {
    const { encode, format, area, frames, packets } = this;
    const findings = this.#comparison.findings();
    return {
      ...findings,
      encode,
      format,
      area,
      frames,
      packets,
      worst: findings.worst?.map((one) => ({
        ...one,
        frame: frames[one.frame],
        area: { ...one.area, x: area.x + one.area.x, y: area.y + one.area.y },
      })),
      offset: this.alignment.offset,
      border: this.options.border,
      partners: frames.map((frame) => this.partners[frame] ?? 0),
      slips: this.#slips,
      notes: this.notes(),
      isScored: this.#isScored,
      fault: this.#fault,
    };
  }

  /** Whoever sets an offset gets the scores at it. */
  get #isScored(): boolean {
    return !(this.isComplete && this.#mismatch.isUnrelated && this.alignment.foundOffset === undefined);
  }

  get #hasOtherTones(): boolean {
    return hdrOf(this.source.clip.video.format) !== hdrOf(this.encode.video.format) && this.#mismatch.hasOtherLevels;
  }

  get #fault(): string | undefined {
    if (this.#mismatch.isUnrelated) return "it does not look like the source";
    if (this.encode.clip.damage) return "it is cut off or damaged";
    return this.#hasOtherTones ? "its tone mapping differs" : undefined;
  }
}
