// Files and figures that are made once, so that a long benchmark resumes where it stopped.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Several processes may share a folder: a file gets its name only when it is whole. */
export class Kept {
  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  at(name: string): string {
    return join(this.folder, name);
  }

  async file(name: string, write: (path: string) => unknown): Promise<string> {
    if (!existsSync(this.at(name))) {
      const unfinished = this.at(`unfinished-${process.pid}-${name}`);
      await write(unfinished);
      renameSync(unfinished, this.at(name));
    }
    return this.at(name);
  }

  async value<Value>(name: string, measure: () => Value | Promise<Value>): Promise<Value> {
    const path = await this.file(`${name}.json`, async (to) => writeFileSync(to, JSON.stringify(await measure())));
    return JSON.parse(readFileSync(path, "utf8"));
  }
}
