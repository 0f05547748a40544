// Which rung a frame is of, and which of that rung's sets of weights it takes. A frame that leaves this open takes none.

import { setAt, type WeightChange } from "@rescale/core/file/model/weight-change";
import type { SidecarRung } from "@rescale/core/file/pipeline/sidecar";
import type { Tag } from "@rescale/core/file/pipeline/tag";
import { type Size, sameSize } from "@rescale/core/file/video/frame";
import { durationSeconds, frameCount } from "@rescale/core/file/video/timing";
import { frameAt, planOfTag, type RestorePlan, timingIn } from "../plan.ts";
import { asObstacle, Obstacle } from "../reasons.ts";
import type { VideoTraits } from "../restorable.ts";
import type { BufferLog } from "./buffer-log.ts";
import { isRung } from "./feed.ts";
import type { FetchedSidecar } from "./sidecar.ts";

/** In seconds. A player may start another packager's stream this far from 0, so a frame's place is not known better. */
const FOREIGN_SLACK = 0.2;
/** In frames: up to 16 that a decoder reorders, as many again in its threads, and those that wait to be shown. */
const DECODED_AHEAD = 40;
/** In milliseconds, until weights that did not come are asked for again. */
const RETRY = 10_000;

export interface Rung extends Size {
  playlist: string;
  tag: Tag;
  plan: RestorePlan | Obstacle;
  /** In seconds. */
  decodedAhead: number;
  /** The hash of the set for the frame at this time. It is undefined for the shipped weights. */
  setAt(seconds: number): string | undefined;
}

export class Rungs {
  readonly all: Rung[];
  /** By their hashes. */
  readonly #sets = new Map<string, WeightChange | Obstacle>();
  /** Every frame asks, and URLs are slow to parse. */
  readonly #byUrl = new Map<string, Rung[]>();

  constructor(
    private readonly sidecar: FetchedSidecar,
    private readonly log: BufferLog | undefined,
    picture: VideoTraits,
    private readonly onFetched: () => void,
  ) {
    this.all = sidecar.rungs.map((rung) => this.#read(rung, picture));
  }

  /** The rung of a frame, once its weights are here. They are fetched otherwise. */
  ofFrame(size: Size, seconds: number): Rung | Obstacle {
    const alike = this.all.filter((rung) => sameSize(rung, size));
    const slack = alike.some(({ tag }) => tag?.foreign) ? FOREIGN_SLACK : 0;
    const times = [Math.max(0, seconds - slack), seconds + slack];
    const urls = times.flatMap((time) => this.log?.rungsAt(time, alike[0]?.decodedAhead ?? 0) ?? []);
    const logged = urls.map((url) => this.#rungsOf(url));
    const candidates = alike.filter((rung) => logged.length === 0 || logged.some((own) => own.includes(rung)));
    const [rung] = candidates;
    if (!rung || logged.some((own) => own.length === 0)) return new Obstacle("plain-rung");
    const ways = candidates.flatMap((own) => times.map((time) => `${own.tag?.model?.hash} ${own.setAt(time)}`));
    if (new Set(ways).size > 1) return new Obstacle("unknown-rung");
    return this.#lacking(rung, seconds) ?? rung;
  }

  /** Starts to fetch what a frame that is soon due will take. Gives its rung, which is `playing` unless the log says otherwise. */
  expect(playing: Rung, seconds: number): Rung {
    const url = this.log?.rungsAt(seconds, playing.decodedAhead).at(-1);
    const rung = (url && this.#rungsOf(url)[0]) || playing;
    this.#lacking(rung, seconds);
    return rung;
  }

  #rungsOf(url: string): Rung[] {
    const rungs = this.#byUrl.get(url) ?? this.all.filter(({ playlist }) => isRung(url, playlist));
    this.#byUrl.set(url, rungs);
    return rungs;
  }

  #lacking(rung: Rung, seconds: number): Obstacle | undefined {
    const { plan } = rung;
    if (plan instanceof Obstacle) return plan;
    const hash = rung.setAt(seconds);
    if (hash && !this.#sets.has(hash)) void this.#fetch(hash, plan.network.adaptable);
    const set = hash && this.#sets.get(hash);
    return set instanceof Obstacle ? set : undefined;
  }

  async #fetch(hash: string, count: number): Promise<void> {
    this.#sets.set(hash, new Obstacle("loading"));
    const set = await this.sidecar.fetchSet(hash, count).catch(asObstacle);
    this.#sets.set(hash, set);
    if (set instanceof Obstacle) setTimeout(() => this.#sets.delete(hash), RETRY);
    this.onFetched();
  }

  #read(entry: SidecarRung, picture: VideoTraits): Rung {
    const { playlist, width, height, sets } = entry;
    const tag = entry.tag as Tag;
    const size = { width, height };
    try {
      // A filter has no hash.
      if (tag.model.hash === null) throw new Obstacle("plain-rung");
      const plan = planOfTag({ ...tag, weights: undefined }, size, picture);
      const timing = timingIn(tag.source);
      const decodedAhead = (DECODED_AHEAD * durationSeconds(timing)) / frameCount(timing);
      const hashAt = (seconds: number): string | undefined => sets[setAt(entry, frameAt(timing, seconds))];
      plan.network.changeAt = (seconds) => this.#sets.get(hashAt(seconds) ?? "") as WeightChange | undefined;
      return { ...size, playlist, tag, plan, decodedAhead, setAt: hashAt };
    } catch (error) {
      return {
        ...size,
        playlist,
        tag,
        plan: asObstacle(error),
        decodedAhead: Number.MAX_VALUE,
        setAt: () => undefined,
      };
    }
  }
}
