import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PLAYWRIGHT_FILES, SUITES, VITEST_FILES } from "../scripts/suites.js";
import { ROOT } from "./media.ts";

// Both runners pass over a name that matches no file, if another matches.
test("every file that a suite names exists, and one suite runs it", () => {
  const words = Object.values(SUITES).flatMap(({ steps }) => steps().flatMap((step) => step.words));
  const named = words
    .map((word) => word.replace("--exclude=", ""))
    .filter((word) => /^(apps|packages|e2e)\//.test(word));
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  const leftOut = [VITEST_FILES, PLAYWRIGHT_FILES].flatMap((lists) => Object.values(lists).flat());
  expect(words).toEqual(expect.arrayContaining(leftOut));
});

test("no suite picks tests by their titles, which change unnoticed", () => {
  const words = Object.values(SUITES).flatMap(({ steps }) => steps().flatMap((step) => step.words));
  expect(words.filter((word) => /^(-t|-g|-k|--grep|--testNamePattern)$/.test(word))).toEqual([]);
});

test.each(Object.keys(SUITES))("the suite %s is in the docs, and in a lane that runs", (name) => {
  expect(readFileSync(join(ROOT, "docs/architecture.md"), "utf8")).toContain(`| \`${name}\` `);
  expect([undefined, "front", "back"]).toContain(SUITES[name].lane);
});
