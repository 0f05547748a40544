// The files that a playlist names. They are read only from below its folder, and never from a host.

import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { unescape as decoded } from "node:querystring";
import { formatBytes } from "@rescale/analysis/text";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";

const HAS_HOST = /^([a-z][a-z\d+.-]+:|[/\\]{2})/i;

export class PlaylistFiles {
  readonly #master: string;

  constructor(
    master: string,
    private readonly onRead: (path: string) => void,
  ) {
    this.#master = resolve(master);
  }

  nameOf(path: string): string {
    return relative(dirname(this.#master), path);
  }

  /** The path of a URI that stands in the file `from`. */
  resolve(uri: string, from = this.#master): string {
    const refusal = (where: string): RescaleError =>
      new RescaleError(
        "invalid-input",
        `${this.nameOf(from)} names ${uri}, ${where}: copy the whole ladder into one folder`,
      );
    if (HAS_HOST.test(uri)) throw refusal("and nothing is fetched from a host");
    const path = uri ? resolve(dirname(from), decoded(uri.replace(/[?#].*/, ""))) : from;
    const inside = this.nameOf(path);
    if (inside.split(sep)[0] === ".." || isAbsolute(inside) || path.includes("\0"))
      throw refusal("which is outside the master playlist's folder");
    return path;
  }

  sizeOf(path: string): number {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new RescaleError("input-not-found", `${this.nameOf(path)} of the ladder does not exist`);
    if (!stats.isFile()) throw new RescaleError("invalid-input", `${this.nameOf(path)} of the ladder is not a file`);
    this.onRead(path);
    return stats.size;
  }

  async bytes(path: string, limit: number): Promise<Bytes> {
    const size = this.sizeOf(path);
    if (size <= limit) return await readFile(path);
    const excess = `takes ${formatBytes(size)}, past the limit of ${formatBytes(limit)}`;
    throw new RescaleError("invalid-input", `${this.nameOf(path)} ${excess}`);
  }

  /** With any byte order mark. */
  async text(path: string, limit: number): Promise<string> {
    return Buffer.from(await this.bytes(path, limit)).toString();
  }
}
