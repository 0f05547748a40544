import { withSettings } from "@rescale/core/model";
import { findTimedModel } from "./plan.ts";
import type { SweepRequest } from "./protocol.ts";
import { type Reference, required } from "./reference.ts";
import type { Services } from "./services.ts";
import { SweepJob } from "./sweep-job.ts";

/** Plans the sweeps of the open clip, and holds the latest one. It outlasts a change of job, but not of frames. */
export class Sweeps {
  current?: SweepJob;
  reference?: Reference;

  constructor(
    private readonly services: Services,
    private readonly onStart: () => void,
  ) {}

  /** What it would take, without starting it. */
  async seconds(request: SweepRequest): Promise<number> {
    return (await this.#plan(request)).curves(this.services.runner.backendName).secondsLeft;
  }

  async start(request: SweepRequest): Promise<void> {
    this.current = await this.#plan(request);
    this.onStart();
  }

  async #plan(request: SweepRequest): Promise<SweepJob> {
    const { estimator } = this.services;
    const catalogue = await this.services.catalogue();
    const { source, settings } = required(this.reference);
    const models = request.models.map((name) =>
      withSettings(findTimedModel(catalogue, name, estimator), { blur: settings.blur, adapt: settings.adapt }),
    );
    return new SweepJob(
      source.convertedFor(request.encodings[0], settings).clip,
      models,
      request,
      estimator,
      settings.effort,
    );
  }
}
