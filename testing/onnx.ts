import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { PYTHON } from "../scripts/python.js";
import { ROOT } from "./media.ts";

/** The files of models that are written in ONNX's text syntax. */
export function compileOnnx(texts) {
  const options = { input: JSON.stringify(texts), maxBuffer: 2 ** 26 };
  const printed = execFileSync(PYTHON, [join(ROOT, "testing/compile_onnx.py")], options);
  return JSON.parse(printed.toString()).map((base64) => Buffer.from(base64, "base64"));
}
