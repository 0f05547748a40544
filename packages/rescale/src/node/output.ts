import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { readdir, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { RescaleError } from "@rescale/core/support";
import { isPng } from "@rescale/core/video";
import { makeScratch, removeScratch } from "./scratch.ts";

type Kind = "file" | "folder";

export function isFolder(path: string): boolean {
  return /[/\\]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => (existsSync(path) ? statSync(path, { bigint: true }) : undefined));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** A rename would replace a read-only file, and root may write anything, so the mode is read too. */
function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** The frames of an earlier export: an unbroken run of our own names, from the first on. */
function earlierFrames(names: string[]): string[] {
  const present = new Set(names);
  return names
    .filter((name) => /^0{4,}1\.png$/.test(name))
    .flatMap((first) => {
      const run: string[] = [];
      const next = (): string => `${run.length + 1}.png`.padStart(first.length, "0");
      while (present.has(next())) run.push(next());
      return run;
    });
}

/** Where a result goes. It is made in a scratch folder beside this, and moved here only when it is whole. */
export class Output {
  /** With links followed, so that the result lands where they point. */
  readonly #place: string;

  private constructor(
    readonly path: string,
    private readonly kind: Kind,
    private readonly force: boolean,
  ) {
    const [absolute, parent] = [resolve(path), dirname(resolve(path))];
    if (!existsSync(parent) || !isFolder(parent))
      throw new RescaleError("unwritable-output", `the folder ${dirname(path)} does not exist`);
    const isOrdinary = existsSync(absolute) && (statSync(absolute).isFile() || isFolder(absolute));
    this.#place = isOrdinary ? realpathSync(absolute) : join(realpathSync(parent), basename(absolute));
  }

  /** Refuses now whatever would fail or lose something at the end of the work. */
  static async claimAll(paths: string[], kind: Kind, inputs: string[], force = false): Promise<Output[]> {
    const outputs = paths.map((path) => new Output(path, kind, force));
    // Windows and macOS take two spellings for one name.
    const places = outputs.map((output) =>
      process.platform === "linux" ? output.#place : output.#place.toLowerCase(),
    );
    for (const [index, output] of outputs.entries()) {
      const { path, scratchParent } = output;
      if (inputs.some((input) => isSameFile(path, input)))
        throw new RescaleError("invalid-option", `${path} is the input itself: name another output`);
      if (places.indexOf(places[index]) < index)
        throw new RescaleError("invalid-option", `${path} is named for two outputs: give each a name of its own`);
      await output.#checkFree();
      if (!isWritable(scratchParent))
        throw new RescaleError("unwritable-output", `the folder ${scratchParent} is read-only`);
      removeScratch(makeScratch(scratchParent));
    }
    return outputs;
  }

  /** On the output's own disk, so that a rename can finish the work. */
  get scratchParent(): string {
    return this.kind === "folder" && existsSync(this.#place) ? this.#place : dirname(this.#place);
  }

  /** Gives the PNG files that an existing folder held, and still holds beside the new frames. */
  async accept(finished: string): Promise<string[]> {
    await this.#checkFree();
    const place = this.#place;
    if (this.kind === "file" || !existsSync(place)) return rename(finished, place).then(() => []);
    const [before, frames] = [await readdir(place), await readdir(finished)];
    for (const name of frames) await rename(join(finished, name), join(place, name));
    const [written, earlier] = [new Set(frames), new Set(earlierFrames(before))];
    // What is left of an earlier, longer clip would pass for this one's end.
    for (const name of earlier) if (!written.has(name)) await rm(join(place, name));
    return before.filter((name) => isPng(name) && !written.has(name) && !earlier.has(name));
  }

  async write(content: string | Uint8Array): Promise<void> {
    const scratch = makeScratch(this.scratchParent);
    try {
      await writeFile(join(scratch, "text"), content);
      await this.accept(join(scratch, "text"));
    } finally {
      removeScratch(scratch);
    }
  }

  async #checkFree(): Promise<void> {
    const { path, kind, force } = this;
    const existing = statSync(this.#place, { throwIfNoEntry: false });
    if (!existing) return;
    if (!(kind === "folder" ? existing.isDirectory() : existing.isFile()))
      throw new RescaleError("unwritable-output", `${path} exists, and is not an ordinary ${kind}`);
    const empty = kind === "folder" && (await readdir(path)).every((name) => name.startsWith(".rescale-"));
    if (!force && !empty)
      throw new RescaleError("output-exists", `${path} already exists: add --force to overwrite it`);
    if (!isWritable(this.#place)) throw new RescaleError("unwritable-output", `${path} is read-only`);
  }
}
