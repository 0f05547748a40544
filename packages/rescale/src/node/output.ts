import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { chmod, chown, readdir, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { advisedError, RescaleError } from "@rescale/core/support";
import { isPng } from "@rescale/core/video";
import { fileId, haveSameBytes, idsOfInputs, isVideoOrBinary } from "./input-files.ts";
import { shippedFiles } from "./packages.ts";
import { makeScratch, removeScratch } from "./scratch.ts";

/** A report is a file of text, named after an option. */
type Kind = "file" | "report" | "folder";

export function isFolder(path: string): boolean {
  return /[/\\]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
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

/** The new file gets the mode and the owners of the one that it replaces, while it is still in its private folder. */
async function moveOver(finished: string, place: string): Promise<void> {
  const old = statSync(place, { throwIfNoEntry: false });
  const made = statSync(finished);
  if (old?.isFile()) {
    // Only root may give a file away, and only a member may give it to a group.
    await chown(finished, old.uid, old.gid)
      .catch(() => chown(finished, -1, old.gid))
      .catch(() => {});
    // A disk without modes shows one for all its files, and may refuse a chmod.
    if (old.mode !== made.mode) await chmod(finished, old.mode & 0o777);
  }
  await rename(finished, place);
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
    const absolute = resolve(path);
    const parent = dirname(resolve(path));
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
    const read = outputs.some((output) => existsSync(output.#place))
      ? idsOfInputs([...inputs, ...shippedFiles()])
      : undefined;
    for (const [index, output] of outputs.entries()) {
      const { path, scratchParent } = output;
      const input = output.#replaced().find((file) => read?.has(fileId(file) ?? ""));
      if (input) throw new RescaleError("invalid-option", `${input} is the input itself: name another output`);
      if (kind === "report" && isVideoOrBinary(path))
        throw new RescaleError(
          "invalid-option",
          `${path} names a video or another binary file, not a report: give the report a name of its own`,
        );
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

  /** A pipe does not say which file it comes from, so its saved `copy` is compared with the file that would be replaced. */
  async checkIsNotCopied(copy: string): Promise<void> {
    if (this.kind === "file" && existsSync(this.#place) && (await haveSameBytes(copy, this.#place)))
      throw new RescaleError("invalid-option", `${this.path} is the input itself: name another output`);
  }

  /** For the files that a playlist names, which are not known before it is read. */
  checkIsNot(input: string): void {
    if (existsSync(this.#place) && fileId(input) === fileId(this.#place))
      throw new RescaleError("invalid-option", `${this.path} is a part of the input: name another output`);
  }

  /** Gives the PNG files that an existing folder held, and still holds beside the new frames. */
  async accept(finished: string): Promise<string[]> {
    await this.#checkFree();
    const place = this.#place;
    if (this.kind !== "folder" || !existsSync(place)) return moveOver(finished, place).then(() => []);
    const before = await readdir(place);
    const frames = await readdir(finished);
    for (const name of frames) await moveOver(join(finished, name), join(place, name));
    const written = new Set(frames);
    const earlier = new Set(earlierFrames(before));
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

  /** Itself, and in a folder whatever is named like our frames. */
  #replaced(): string[] {
    const inside =
      this.kind === "folder" && existsSync(this.#place) && isFolder(this.#place) ? readdirSync(this.#place) : [];
    return [this.path, ...inside.filter((name) => /^\d{5,}\.png$/i.test(name)).map((name) => join(this.path, name))];
  }

  async #checkFree(): Promise<void> {
    const { path, kind, force } = this;
    const existing = statSync(this.#place, { throwIfNoEntry: false });
    if (!existing) return;
    if (!(kind === "folder" ? existing.isDirectory() : existing.isFile()))
      throw new RescaleError(
        "unwritable-output",
        `${path} exists, and is not an ordinary ${kind === "folder" ? kind : "file"}`,
      );
    const empty = kind === "folder" && (await readdir(path)).every((name) => name.startsWith(".rescale-"));
    if (!force && !empty)
      throw advisedError(
        "output-exists",
        `${path} already exists`,
        (option) => `add ${option("force")} to overwrite it`,
      );
    if (!isWritable(this.#place)) throw new RescaleError("unwritable-output", `${path} is read-only`);
  }
}
