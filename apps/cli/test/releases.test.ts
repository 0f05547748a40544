// `testing/releases` holds the CLI's surface as each release had it. Those files are never remade.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { cliSurface } from "../../../testing/cli-surface.ts";
import { ROOT, scratchFolder } from "../../../testing/media.ts";

const RELEASES = join(ROOT, "testing/releases");
const cwd = scratchFolder(afterAll);
const now = await cliSurface(async (args) => {
  const { status, stdout, stderr } = await rescale(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}, cwd);

const missing = (released, present) => released.filter((entry) => !present.includes(entry));

describe.each(readdirSync(RELEASES))("as in %s", (name) => {
  const { flags, json, csv } = JSON.parse(readFileSync(join(RELEASES, name), "utf8"));

  test.each(Object.keys(flags))("%s has every flag and choice", (command) => {
    expect(missing(flags[command], now.flags[command])).toEqual([]);
  });

  test.each(Object.keys(json))("%s gives every JSON field", (command) => {
    expect(missing(json[command], now.json[command])).toEqual([]);
  });

  test.each(Object.keys(csv))("%s has every column in its place", (file) => {
    const columns = csv[file].split(",");
    expect(now.csv[file].split(",").slice(0, columns.length)).toEqual(columns);
  });
});
