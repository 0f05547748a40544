// The published declarations, as a user's compiler sees them.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import * as library from "../../../lib/index.js";
import { writeDeclarations } from "../../../scripts/declarations.js";
import { ROOT, scratchFolder } from "../../../testing/media.ts";

const scratch = scratchFolder(afterAll);
await writeDeclarations(scratch);
const declarations = readFileSync(join(scratch, "index.d.ts"), "utf8");

const RELEASED_TYPES =
  `Input Progress CommonOptions Preset Bitrate EncoderOptions ModelOption WritingOptions ShrinkOptions
  RestoreOptions ScoringOptions CompareOptions EvaluateOptions Encoding Damage Written Adaptation ShrinkResult RestoreResult
  Scores Planes Quality Result Report FileResult FileReport ModelDescription ErrorCode`.split(/\s+/);

test("they declare the library's values, import nothing, and hold none of its inner workings", () => {
  const values = [...declarations.matchAll(/^declare (?:function|class) (\w+)/gm)].map(([, name]) => name);
  expect([...new Set(values)].sort()).toEqual(Object.keys(library).sort());
  expect(declarations).not.toMatch(/^import |import\(|^interface (Backend|Clip|Model)\b/m);
});

test("an option has its help and its default as a comment", () => {
  expect(declarations).toContain('/** Chroma subsampling (default: 420). */\n  chroma?: "420" | "444";');
});

test("a program compiles with every released type, and not with a wrong option", async () => {
  const program = `
    import type { ${RELEASED_TYPES} } from "./index.js";
    import { compare, evaluate, restore, shrink } from "./index.js";
    const small = await shrink("a.mp4", "b.mp4", { codec: "av1", preset: 6, height: "720p", size: "8MB", start: "1:30" });
    small.file satisfies string;
    (await restore(new Blob(), "c.mp4", { audio: "none", onProgress: ({ done }) => done + 1 })).file satisfies File;
    const report = await evaluate("a.mp4", { model: ["live", new Blob()], qp: [22, 27], bitrate: "1M", frames: [0, 9] });
    report.results[0] satisfies Result & Quality & Scores;
    (await compare("a.mp4", ["b.mp4"], { offset: [1, null], metric: "vmaf" })).results satisfies FileResult[];
    ${JSON.stringify(await library.listModels({ all: true }))} satisfies ModelDescription[];
    // @ts-expect-error
    await shrink("a.mp4", "b.mp4", { codec: "gif" });
    // @ts-expect-error
    await shrink("a.mp4", "b.mp4", { qp: [22, 27] });
    // @ts-expect-error
    await shrink("a.mp4", "b.mp4", { metric: "ssim-y" });
    // @ts-expect-error
    await restore("a.mp4", "b.mp4", { size: "8MB" });
    // @ts-expect-error
    await evaluate("a.mp4", { backend: "cuda" });`;
  writeFileSync(join(scratch, "program.ts"), program);
  const compilerOptions = { target: "ES2022", module: "preserve", types: [], strict: true, noEmit: true };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const tsc = spawnSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", scratch]);
  expect({ status: tsc.status, faults: String(tsc.stdout) }).toEqual({ status: 0, faults: "" });
});
