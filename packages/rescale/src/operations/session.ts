import { tilingWarning } from "@rescale/analysis/text";
import { type Backend, chooseBackend, recovering } from "@rescale/core/backend";
import { chainOf, identityOf, type Model } from "@rescale/core/model";
import type { MediaContext } from "@rescale/core/pipeline";
import type { Clip, Size } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import type { OutputRequest, Platform, Workspace } from "./platform.ts";

/** The work on one input. */
export interface Run extends Disposable {
  workspace: Workspace;
  clip: Clip;
  notes: string[];
  note(text: string | undefined): void;
  /** Does `work` with these models on frames of this size, and again if the backend is lost. */
  onBackend<T>(models: Model[], size: Size, work: (context: MediaContext) => Promise<T>): Promise<T>;
}

/** Serves one call of the library, or one command with all its inputs. It keeps its backend between them. */
export class Session implements AsyncDisposable {
  /** Once a GPU has been lost twice, later inputs do not try it again. */
  #avoidsGpu = false;
  #started?: { key?: string; backend: Promise<Backend> };

  constructor(
    readonly platform: Platform,
    /** Hears each note at once. The results hold them too. */
    private readonly onNote: (note: string) => void = () => {},
  ) {}

  /** `expected` models load while the clip opens. */
  async begin(
    input: Api.Input,
    output: OutputRequest | undefined,
    options: Api.WritingOptions,
    expected?: Model[],
  ): Promise<Run> {
    const { backend = "auto", force, signal = new AbortController().signal, onProgress = () => {} } = options;
    signal.throwIfAborted();
    const notes: string[] = [];
    const note = (text: string | undefined): void => {
      if (text === undefined || notes.includes(text)) return;
      notes.push(text);
      this.onNote(text);
    };
    const workspace = await this.platform.openWorkspace({ input, output, force, signal, onNote: note });
    try {
      if (expected) void this.#backendFor(backend, expected);
      const clip = await workspace.openClip();
      const noteOnClip = (text: string): void => note(text.includes(clip.name) ? text : `${clip.name}: ${text}`);
      for (const text of clip.notes ?? []) noteOnClip(text);
      const onBackend: Run["onBackend"] = (models, size, work) => {
        for (const { info } of models) note(tilingWarning(info, size));
        const context = {
          media: workspace.media,
          keepLocation: options.keepLocation,
          onNote: noteOnClip,
          signal,
          onProgress,
        };
        const attempt = async (avoidGpu: boolean) => {
          this.#avoidsGpu ||= avoidGpu && backend === "auto";
          return work({ ...context, backend: await this.#backendFor(backend, models) });
        };
        return recovering(attempt, (text) => {
          if (this.#started) this.#started.key = undefined;
          note(text);
        });
      };
      return { workspace, clip, notes, note, onBackend, [Symbol.dispose]: () => workspace[Symbol.dispose]() };
    } catch (error) {
      workspace[Symbol.dispose]();
      throw error;
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await release(this.#started?.backend);
  }

  #backendFor(choice: string, models: Model[]): Promise<Backend> {
    const key = [choice, this.#avoidsGpu, ...models.map(({ info }) => identityOf(chainOf(info)))].join(" ");
    if (this.#started?.key !== key) {
      const providers = this.platform.backends.filter(({ onGpu }) => !(onGpu && this.#avoidsGpu));
      const backend = release(this.#started?.backend).then(() => chooseBackend(choice, models, providers, this.onNote));
      // Whoever waits for it hears of its fault.
      backend.catch(() => {});
      this.#started = { key, backend };
    }
    return this.#started.backend;
  }
}

async function release(backend: Promise<Backend> | undefined): Promise<void> {
  (await backend?.catch(() => undefined))?.[Symbol.dispose]();
}
