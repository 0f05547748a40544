import type { Watcher } from "@rescale/analysis/adapt";
import type { Learning } from "./protocol.ts";

/** Follows whichever network is learning a clip, for the viewer, a fit or an export, and lets the user stop it. */
export class LearningMonitor {
  #now?: Learning & { stops?: boolean };

  /** From the first checkpoint on. */
  get progress(): Learning | undefined {
    return this.#now?.gains.length ? this.#now : undefined;
  }

  /** The best weights so far are kept. A later stream, such as a ladder's next rung, learns again. */
  stop(): void {
    if (this.#now) this.#now.stops = true;
  }

  watch(): Watcher {
    const learning: Learning & { stops?: boolean } = { gains: [], bytes: 0 };
    this.#now = learning;
    return {
      wantsToStop: () => learning.stops === true,
      async onCheckpoint({ gain, bytes }) {
        Object.assign(learning, { gains: [...learning.gains, gain], bytes });
      },
      [Symbol.dispose]: () => {
        this.#now = undefined;
      },
    };
  }
}
