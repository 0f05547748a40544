import { tilingWarning } from "@rescale/analysis/text";
import { type Backend, chooseBackend, recovering } from "@rescale/core/backend";
import { chainOf, hasWeights, identityOf, type Model } from "@rescale/core/model";
import type { FileContext, MediaContext } from "@rescale/core/pipeline";
import {
  firstError,
  libraryName,
  type Naming,
  type NoteListener,
  type Wording,
  withAdvice,
} from "@rescale/core/support";
import {
  type Clip,
  type Conversion,
  convertClip,
  type FrameFormat,
  MisleadingIndex,
  type Size,
} from "@rescale/core/video";
import { type OptionWith, partOf, type Request } from "../request/request.ts";
import type { ModelOption } from "../request/values.ts";
import { modelFiles } from "./models.ts";
import type { OutputRequest, Platform, Workspace } from "./platform.ts";
import type { Input } from "./results.ts";

interface Order {
  input: Input;
  /** One that the work opens itself, and that the output must not replace either. */
  otherInput?: Input;
  /** Of an input that is a playlist. */
  rung?: string | number;
  output?: OutputRequest;
  /** Of any operation. */
  options: Pick<
    Request<"shrink">,
    "backend" | "force" | "signal" | "onProgress" | OptionWith<{ decides: "packing" }>
  > & {
    model?: ModelOption | ModelOption[];
  };
  expected?: Model[];
  /** What becomes of the depth and the HDR of an input of this format. */
  conversion?(format: FrameFormat): Conversion;
  /** Set if the stream may be copied. The work then calls `noteConversions` itself, if it is not. */
  mayCopy?: boolean;
}

/** The work on one input. */
export interface Run {
  workspace: Workspace;
  clip: Clip;
  notes: string[];
  note(text: string | undefined, advice?: Wording): void;
  /** Tells how the frames are converted, as `onBackend` otherwise does. */
  noteConversions(): void;
  context: FileContext;
  /** Does `work` with these models on frames of this size, and again if the backend is lost. */
  onBackend<T>(models: Model[], size: Size, work: (context: MediaContext) => Promise<T>): Promise<T>;
}

/** Serves one call of the library, or one command with all its inputs. It keeps its backend between them. */
export class Session implements AsyncDisposable {
  /** Once a GPU has been lost twice, later inputs do not try it again. */
  #avoidsGpu = false;
  readonly #notesForAll: string[] = [];
  #started?: { key?: string; backend: Promise<Backend> };

  constructor(
    readonly platform: Platform,
    /** Hears each note at once. The results hold them too. */
    private readonly onNote: (note: string) => void = () => {},
    private readonly naming: Naming = libraryName,
  ) {}

  /** Tells what holds for every input. */
  readonly noteForAll: NoteListener = (cause, advice) => {
    const text = withAdvice(cause, advice, this.naming);
    this.#notesForAll.push(text);
    this.onNote(text);
  };

  /** Opens the input and does `work` on it. `expected` models load meanwhile. */
  async process<T>(order: Order, work: (run: Run) => Promise<T>): Promise<T> {
    const { input, otherInput, rung, output, options, expected, conversion, mayCopy } = order;
    const { backend = "auto", force, signal = new AbortController().signal, onProgress = () => {} } = options;
    signal.throwIfAborted();
    const notes = [...this.#notesForAll];
    const note: Run["note"] = (cause, advice) => {
      const text = cause && withAdvice(cause, advice, this.naming);
      if (!text || notes.includes(text)) return;
      notes.push(text);
      this.onNote(text);
    };
    const alsoRead = modelFiles(this.platform, options.model);
    if (typeof otherInput === "string") alsoRead.push(otherInput);
    using workspace = await this.platform.openWorkspace({ input, output, alsoRead, force, signal, onNote: note });
    if (expected) void this.#backendFor(backend, expected);

    const workOn = async (opened: Clip): Promise<T> => {
      const clip = convertClip(opened, conversion?.(opened.video.format) ?? {});
      const onNote: NoteListener = (text, advice) =>
        note(text.startsWith(clip.name) ? text : `${clip.name}: ${text}`, advice);
      const context = { ...partOf(options, ["packing"]), media: workspace.media, onNote, signal, onProgress };
      const noteConversions = (): void => {
        for (const text of clip.notes ?? []) onNote(text);
      };
      const onBackend: Run["onBackend"] = (models, size, use) => {
        if (!mayCopy) noteConversions();
        for (const { info } of models) note(tilingWarning(info, size));
        return this.#onBackend(backend, models, (started) => use({ ...context, backend: started }), note);
      };
      return work({ workspace, clip, notes, note, noteConversions, context, onBackend });
    };
    return await workOn(await workspace.openClip(undefined, rung)).catch((thrown: unknown) => {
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
