import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { RescaleError } from "@rescale/core/support";

const isOurFrame = (name: string): boolean => /^\d+\.png$/.test(name);

type Kind = "file" | "folder";

export function isFolder(path: string): boolean {
  return /[/\\]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Where a result goes. It is made in a scratch folder beside this, and moved here only when it is whole. */
export class Output {
  private constructor(
    readonly path: string,
    private readonly kind: Kind,
    private readonly force: boolean,
  ) {}

  static async claim(path: string, kind: Kind, inputs: string[], force = false): Promise<Output> {
    const output = new Output(path, kind, force);
    if (inputs.some((input) => isSameFile(path, input)))
      throw new RescaleError("invalid-option", `${path} is the input itself: name another output`);
    if (!statSync(output.parent, { throwIfNoEntry: false })?.isDirectory()) {
      throw new RescaleError("unwritable-output", `the folder ${dirname(path)} does not exist`);
    }
    await output.#checkFree();
    return output;
  }

  get parent(): string {
    return dirname(resolve(this.path));
  }

  async accept(finished: string): Promise<void> {
    await this.#checkFree();
    if (this.kind === "file" || !existsSync(this.path)) return rename(finished, resolve(this.path));
    // Frames of an earlier, longer clip must go. Whatever else the folder holds stays.
    for (const name of (await readdir(this.path)).filter(isOurFrame)) await rm(join(this.path, name));
    for (const name of await readdir(finished)) await rename(join(finished, name), join(this.path, name));
  }

  async write(text: string): Promise<void> {
    const draft = join(this.parent, `.rescale-${randomUUID()}`);
    try {
      await writeFile(draft, text);
      await this.accept(draft);
    } finally {
      await rm(draft, { force: true });
    }
  }

  async #checkFree(): Promise<void> {
    const { path, kind, force } = this;
    const existing = statSync(resolve(path), { throwIfNoEntry: false });
    if (!existing) return;
    if (existing.isDirectory() !== (kind === "folder"))
      throw new RescaleError("unwritable-output", `${path} exists, and is not a ${kind}`);
    const empty = kind === "folder" && (await readdir(path)).length === 0;
    if (!force && !empty)
      throw new RescaleError("output-exists", `${path} already exists: add --force to overwrite it`);
  }
}
