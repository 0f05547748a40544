import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "@rescale/core";

const isOurFrame = (name: string): boolean => /^\d+\.png$/.test(name);

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Where a result goes. It is made in a scratch folder beside this, and moved here only when it is whole. */
export class Output {
  private constructor(
    readonly path: string,
    private readonly kind: "file" | "folder",
    private readonly force: boolean,
  ) {}

  static async claim(path: string, kind: "file" | "folder", inputs: string[], force = false): Promise<Output> {
    const output = new Output(path, kind, force);
    if (inputs.some((input) => isSameFile(path, input)))
      throw new InputError(`${path} is the input itself: name another output`);
    if (!statSync(output.parent, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError(`the folder ${dirname(path)} does not exist`);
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
    if (existing.isDirectory() !== (kind === "folder")) throw new InputError(`${path} exists, and is not a ${kind}`);
    const empty = kind === "folder" && (await readdir(path)).length === 0;
    if (!force && !empty) throw new InputError(`${path} already exists: add --force to overwrite it`);
  }
}
