import { mkdir, readFile, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { TuningCache } from "@rescale/webgpu";

const FILE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "rescale-studio", "notes.json");

const read = (): Promise<Record<string, unknown> | undefined> =>
  readFile(FILE, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);

export const fileTuningCache: TuningCache = {
  get: async (key) => (await read())?.[key],
  async set(key, value) {
    const text = JSON.stringify({ ...(await read()), [key]: value }, null, 2);
    await mkdir(dirname(FILE), { recursive: true })
      .then(() => writeFile(FILE, text))
      .catch(() => {});
  },
};
