// The folder that a ladder is made in. Finished work waits in a hidden folder inside it, which several jobs may share.

import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { mkdir, readFile, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { LadderReport } from "@rescale/analysis/ladder";
import { HLS_FILE, PLAYER_FILE } from "@rescale/analysis/publish";
import { advisedError, RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { type LadderKey, MASTER, RENDITION_FILE, REPORT, sidecarOf } from "../ladder/layout.ts";
import type { LadderSite } from "../operations/platform.ts";
import { fileId, idsOfInputs } from "./input-files.ts";
import { SCRIPTS } from "./places.ts";
import { makeScratch, removeScratch } from "./scratch.ts";
import { removeUnusedWeights } from "./weight-files.ts";

const WORK = ".rescale-work";
const KEY = "request";

/** Undefined if it is missing or damaged, so that its work is done again. */
async function readJson<T>(path: string): Promise<T | undefined> {
  return await readFile(path, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
}

export class LadderFolder implements LadderSite, Disposable {
  readonly scratch: string;
  readonly #work: string;
  readonly #isNew: boolean;
  /** In the order in which they were written. */
  readonly #staged: string[] = [];

  constructor(
    private readonly path: string,
    private readonly inputs: string[],
    private readonly force = false,
  ) {
    this.#work = join(path, WORK);
    this.#isNew = !existsSync(path);
    if (!this.#isNew && !statSync(path).isDirectory())
      throw new RescaleError("unwritable-output", `${path} exists, and is not a folder`);
    try {
      mkdirSync(path, { recursive: true });
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      throw new RescaleError("unwritable-output", `the folder ${path} cannot be made (${code})`, { cause });
    }
    this.scratch = makeScratch(path);
  }

  async claim(key: LadderKey): Promise<LadderReport | undefined> {
    const { path, force } = this;
    const read = idsOfInputs(this.inputs);
    const input = [MASTER, ...this.#renditionFiles()].find((name) => read.has(fileId(join(path, name)) ?? ""));
    if (input)
      throw new RescaleError("invalid-option", `${join(path, input)} is the input itself: name another folder`);
    const begun = await readJson<LadderKey>(this.#recordOf(KEY));
    if (begun?.rungs === key.rungs) return undefined;
    if (!force) {
      const { key: finished, ...report } = (await readJson<{ key?: LadderKey }>(join(path, REPORT))) ?? {};
      if (!begun && isDeepStrictEqual(finished, key) && existsSync(join(path, MASTER))) return report as LadderReport;
      const ladder = `${path} holds ${begun ? "an unfinished" : "a"} ladder of another source, or with other options`;
      if (begun || readdirSync(path).some((name) => !name.startsWith(".")))
        throw advisedError(
          "output-exists",
          begun || finished ? ladder : `${path} is not empty`,
          (option) => `add ${option("force")} to ${begun || finished ? "replace it" : "write into it"}`,
        );
    }
    if (begun) removeScratch(this.#work);
    await mkdir(this.#work, { recursive: true });
    await this.keep(KEY, key);
    return undefined;
  }

  async recall<Record extends object>(name: string): Promise<Record | undefined> {
    const record = await readJson<Record & { file?: number }>(this.#recordOf(name));
    if (record?.file === undefined) return record;
    const file = this.#videoOf(name);
    return statSync(file, { throwIfNoEntry: false })?.size === record.file ? { ...record, file } : undefined;
  }

  /** The record holds its video's size in place of the path, since another machine may mount the folder elsewhere. */
  async keep<Record extends object>(name: string, record: Record): Promise<Record> {
    const { file: made } = record as { file?: string };
    const file = made && this.#videoOf(name);
    if (made && file) await rename(made, file);
    const draft = join(this.scratch, "record");
    await writeFile(draft, JSON.stringify({ ...record, file: file && statSync(file).size }), { flush: true });
    await rename(draft, this.#recordOf(name));
    return file ? { ...record, file } : record;
  }

  readonly write = async (name: string, content: Bytes | string): Promise<void> => {
    const draft = this.#draftOf(name);
    if (!existsSync(draft)) this.#staged.push(name);
    await mkdir(dirname(draft), { recursive: true });
    await writeFile(draft, content);
  };

  async finish(): Promise<void> {
    const { path } = this;
    const earlierSidecar = await readFile(join(path, sidecarOf(MASTER)), "utf8").catch(() => "");
    const scripts = [PLAYER_FILE, HLS_FILE];
    for (const name of scripts) await this.write(name, await readFile(join(SCRIPTS, name)));
    const written = new Set([...scripts, ...this.#staged]);
    const stale = this.#renditionFiles().filter((name) => !written.has(name));
    for (const name of written) {
      await mkdir(dirname(join(path, name)), { recursive: true });
      await rename(this.#draftOf(name), join(path, name));
    }
    for (const name of stale) await rm(join(path, name));
    // One that holds anything else stays.
    for (const folder of new Set(stale.map(dirname))) await rmdir(join(path, folder)).catch(() => {});
    await removeUnusedWeights(path, earlierSidecar);
    removeScratch(this.#work);
  }

  /** A refusal leaves no folder behind. */
  [Symbol.dispose](): void {
    if (this.#isNew && existsSync(this.path) && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  #renditionFiles(): string[] {
    return readdirSync(this.path, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && RENDITION_FILE.test(`${entry.name}/init.mp4`))
      .flatMap(({ name }) => readdirSync(join(this.path, name)).map((file) => `${name}/${file}`))
      .filter((name) => RENDITION_FILE.test(name));
  }

  #recordOf(name: string): string {
    return join(this.#work, `${name}.json`);
  }

  #videoOf(name: string): string {
    return join(this.#work, `${name}.mp4`);
  }

  #draftOf(name: string): string {
    return join(this.scratch, "site", name);
  }
}
