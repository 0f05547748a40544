// Each benchmark in its short form, as a user runs it. No figure is judged: a table must only be whole.

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { ROOT } from "../../../testing/media.ts";
import { BENCHMARKS } from "../src/end-to-end/main.ts";

/** Vitest's NODE_ENV would change what Vite builds. */
const env = { ...process.env, NODE_ENV: undefined };
const bench = (...args) => promisify(execFile)(process.execPath, [join(ROOT, "scripts/bench.js"), ...args], { env });

/** The suite `scores` measures every card. */
const MORE = { scores: ["--only", "cleanup"] };

test.each(Object.keys(BENCHMARKS))("%s prints a whole table", async (name) => {
  const { stdout } = await bench(name, "--short", ...(MORE[name] ?? []));
  const [titles, , ...rows] = stdout.match(/^\|.*\|$/gm).map((line) => line.split("|").slice(1, -1));
  expect(rows.length).toBeGreaterThan(0);
  for (const cells of rows) {
    expect(cells).toHaveLength(titles.length);
    expect(cells.slice(1).join()).toMatch(/\d/);
  }
  expect(rows[0]).not.toContain("  ");
  expect(stdout).not.toMatch(/NaN|undefined|null|Infinity/);
});

test.each([
  [["nope"], "name a benchmark: commands, "],
  [["fit", "missing"], "missing"],
  [["fit", join(ROOT, "docs")], "docs holds no video"],
  [["fit", "--levels", "fast"], "--levels takes numbers"],
])("%j is refused", async (args, message) => {
  await expect(bench(...args)).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
