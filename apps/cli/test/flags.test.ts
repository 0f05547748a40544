// The flags: only the CLI names them, and its manual lists them as the schema has them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CODECS } from "../../../packages/core/src/media/encoders.ts";
import { advisedError, explain, libraryName } from "../../../packages/core/src/support/wording.ts";
import { OPTIONS, optionsOf } from "../../../packages/rescale/src/request/index.ts";
import { ROOT } from "../../../testing/media.ts";
import { flagName } from "../src/options.ts";

const COMMANDS = {
  down: "shrink",
  up: "restore",
  adapt: "adapt",
  ladder: "ladder",
  eval: "evaluate",
  compare: "compare",
  models: "listModels",
};
/** Those of `rescale pack`, which is no operation of the library. */
const PACK_OPTIONS = ["down", "trainedFor"];

test("each front end names an option its own way, and the studio gives the cause alone", () => {
  const error = advisedError("output-exists", "`force`.mp4 exists", (option) => `add ${option("keepLocation")}`);
  expect([explain(error, flagName), explain(error, libraryName), error.message]).toEqual([
    "`force`.mp4 exists; add --keep-location",
    "`force`.mp4 exists; add `keepLocation`",
    "`force`.mp4 exists",
  ]);
});

test("no package names a flag, or an option that does not exist", () => {
  const names = [...Object.keys(OPTIONS), ...PACK_OPTIONS];
  const flag = new RegExp(`(${names.map((name) => flagName(name)).join("|")})(?![\\w-])`, "g");
  // The benchmarks run the CLI.
  const sources = readdirSync(join(ROOT, "packages"))
    .filter((name) => name !== "bench")
    .flatMap((name) => {
      const folder = join(ROOT, "packages", name, "src");
      return readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
    })
    .filter((path) => path.endsWith(".ts"));
  expect(sources).toContain(join(ROOT, "packages/core/src/support/wording.ts"));
  const faults = sources.flatMap((path) => {
    const code = readFileSync(path, "utf8").replace(/^\s*(\/\/|\/?\*).*$/gm, "");
    const unknown = [...code.matchAll(/\boption\("(\w+)"/g)].filter(([, name]) => !names.includes(name));
    return [...code.matchAll(flag), ...unknown].map(([found]) => `${path}: ${found}`);
  });
  expect(faults).toEqual([]);
});

/** What the option tables of cli.md say, by command and flag. */
function documented() {
  const [, section] = /^## Options$(.*?)^### How values/ms.exec(readFileSync(join(ROOT, "docs/cli.md"), "utf8"));
  const rows = section.split("\n").filter((line) => line.startsWith("| `--"));
  return rows.flatMap((row) => {
    const [, flags, commands, meaning, usual] = row.replaceAll("`", "").split("|");
    return commands.match(/\w+/g).map((command) => ({ command, flag: flags.match(/--[\w-]+/)[0], meaning, usual }));
  });
}

test.each(Object.entries(COMMANDS))(
  "cli.md lists the flags of %s, with their choices and defaults",
  (command, operation) => {
    const rows = documented().filter((row) => row.command === command && !["--json", "--to"].includes(row.flag));
    const options = optionsOf(operation).filter(({ hasNoFlag }) => !hasNoFlag);
    expect(rows.map(({ flag }) => flag).sort()).toEqual(options.map(({ name }) => flagName(name)).sort());
    for (const { name, value, default: usual } of options) {
      const row = rows.find(({ flag }) => flag === flagName(name));
      expect(row.usual.trim(), name).toBe(String(usual ?? ""));
      // A long list is given as a range, and the codecs have a table of their own.
      if (value.choices?.length < 10 && name !== "codec")
        expect(row.meaning.match(/[\w-]+/g), name).toEqual(expect.arrayContaining(value.choices));
    }
  },
);

test("encoding.md has a row for every codec, and for no other", () => {
  const [, section] = /^## Encoders$(.*?)^## /ms.exec(readFileSync(join(ROOT, "docs/encoding.md"), "utf8"));
  const listed = Array.from(section.matchAll(/^\| `(\w+)`/gm), ([, codec]) => codec);
  expect(new Set(listed)).toEqual(new Set(CODECS));
});
