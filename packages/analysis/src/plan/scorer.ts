// Scores the finalists on the whole clip, and spares a network most of its frames.

import { concerning, type MediaContext, type SourceVideo } from "@rescale/core/pipeline";
import { frameCount, type MediaFile } from "@rescale/core/video";
import { type Audience, playsDifferently } from "../measure/viewing.ts";
import { isVmaf } from "../report/metrics.ts";
import { labelWithScale } from "../text/labels.ts";
import { plainModelAt } from "./candidates.ts";
import type { Encoded } from "./encode.ts";
import type { PlanMetric } from "./request.ts";
import { type Scored, scoreFile, type Written } from "./score.ts";

/** A network restores so many pixels in a second or two. */
const FEW_PIXELS = 5e6;

/** What scoring needs of an encode. */
export type Rated<File> = Omit<Encoded<File>, "encoding" | "bytes">;

export class Scorer<File extends MediaFile> {
  /** By picture: the audience's score without a network. */
  readonly #plainScores = new Map<File, number>();

  constructor(
    private readonly source: SourceVideo,
    private readonly audience: Audience,
    private readonly metric: PlanMetric,
    private readonly context: MediaContext,
  ) {}

  async score<Own extends Rated<File>>(encoded: Own): Promise<Scored<File, Own>> {
    const { source, audience, metric } = this;
    const { adaptation, videoBytes } = encoded;
    const scored = { encoded, bytes: videoBytes + (adaptation?.bytes ?? 0) };
    if (!adaptation) return { ...scored, score: await this.#withoutNetwork(encoded) };
    const { format, timing } = source.clip.video;
    // Adapting has measured the gain already, but only in PSNR.
    if (!isVmaf(metric) && format.width * format.height * frameCount(timing) > FEW_PIXELS)
      return { ...scored, score: (await this.#withoutNetwork(encoded)) + adaptation.gain, isEstimate: true };
    return { ...scored, score: encoded.score ?? (await this.#measure(encoded, audience)) };
  }

  /** In an ordinary player. Undefined if that shows what the audience sees. */
  async played({ encoded }: Scored<File, Rated<File>>): Promise<number | undefined> {
    const { info } = encoded.model;
    if (this.audience === "any-player" || !playsDifferently(info)) return undefined;
    if (info.scale === 1) return await this.#withoutNetwork(encoded);
    return await this.#measure(encoded, "any-player");
  }

  async #withoutNetwork({ file, picture, model, adaptation, score: known }: Rated<File>): Promise<number> {
    const plain = { file, model: plainModelAt(model.info.scale) };
    const score =
      (adaptation ? undefined : known) ?? this.#plainScores.get(picture) ?? (await this.#measure(plain, this.audience));
    this.#plainScores.set(picture, score);
    return score;
  }

  #measure(written: Written, audience: Audience): Promise<number> {
    const context = concerning(labelWithScale(written.model.info), this.context);
    return scoreFile(this.source, written, audience, this.metric, context);
  }
}
