import { tilingWarning } from "@rescale/analysis/text";
import { type Backend, chooseBackend, recovering } from "@rescale/core/backend";
import { chainOf, hasWeights, identityOf, type Model } from "@rescale/core/model";
import type { FileContext, MediaContext } from "@rescale/core/pipeline";
import { firstError } from "@rescale/core/support";
import { type Clip, MisleadingIndex, type Size } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import { modelFiles } from "./models.ts";
import type { OutputRequest, Platform, Workspace } from "./platform.ts";

interface Request {
  input: Api.Input;
  output?: OutputRequest;
  options: Omit<Api.CommonOptions, "backend"> & { backend?: string } & Pick<MediaContext, "audio" | "keepLocation"> &
    Pick<Api.EvaluateOptions, "model">;
  expected?: Model[];
}

/** The work on one input. */
export interface Run {
  workspace: Workspace;
  clip: Clip;
  notes: string[];
  note(text: string | undefined): void;
  context: FileContext;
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

  /** Opens the input and does `work` on it. `expected` models load meanwhile. */
  async process<T>({ input, output, options, expected }: Request, work: (run: Run) => Promise<T>): Promise<T> {
    const {
      backend = "auto",
      force,
      audio,
      keepLocation,
      signal = new AbortController().signal,
      onProgress = () => {},
    } = options;
    signal.throwIfAborted();
    const notes: string[] = [];
    const note = (text: string | undefined): void => {
      if (text === undefined || notes.includes(text)) return;
      notes.push(text);
      this.onNote(text);
    };
    const alsoRead = modelFiles(this.platform, options.model);
    using workspace = await this.platform.openWorkspace({ input, output, alsoRead, force, signal, onNote: note });
    if (expected) void this.#backendFor(backend, expected);

    const workOn = (clip: Clip): Promise<T> => {
      const onNote = (text: string): void => note(text.startsWith(clip.name) ? text : `${clip.name}: ${text}`);
      const context = { media: workspace.media, audio, keepLocation, onNote, signal, onProgress };
      const onBackend: Run["onBackend"] = (models, size, use) => {
        // They tell how the frames are converted, which is untrue of a stream that is only copied.
        for (const text of clip.notes ?? []) onNote(text);
        for (const { info } of models) note(tilingWarning(info, size));
        return this.#onBackend(backend, models, (started) => use({ ...context, backend: started }), note);
      };
      return work({ workspace, clip, notes, note, context, onBackend });
    };
    return await workOn(await workspace.openClip()).catch((thrown: unknown) => {
      const error = firstError(thrown);
      return error instanceof MisleadingIndex ? workOn(error.clip) : Promise.reject(thrown);
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await release(this.#started?.backend);
  }

  #onBackend<T>(choice: string, models: Model[], use: (backend: Backend) => Promise<T>, note: Run["note"]): Promise<T> {
    const attempt = async (avoidGpu: boolean): Promise<T> => {
      this.#avoidsGpu ||= avoidGpu && choice === "auto";
      return use(await this.#backendFor(choice, models));
    };
    return recovering(attempt, (text) => {
      if (this.#started) this.#started.key = undefined;
      note(text);
    });
  }

  #backendFor(choice: string, models: Model[]): Promise<Backend> {
    const networks = models.filter(({ info }) => hasWeights(info));
    const key = [choice, this.#avoidsGpu, ...networks.map(({ info }) => identityOf(chainOf(info)))].join(" ");
    if (this.#started?.key !== key) {
      const providers = this.platform.backends.filter(({ onGpu }) => !(onGpu && this.#avoidsGpu));
      const backend = release(this.#started?.backend).then(() =>
        chooseBackend(choice, networks, providers, this.onNote),
      );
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
