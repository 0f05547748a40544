import { join } from "node:path";
import { onceFor, ROOT, run } from "./install.js";
import { findPython } from "./tools.js";

export const PYTHON = join(ROOT, ".venv", process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

export function installPython() {
  return onceFor(".venv", ["models/training/pyproject.toml"], () => {
    run(findPython(), ["-m", "venv", ".venv"]);
    run(PYTHON, [
      "-m",
      "pip",
      "install",
      "--quiet",
      "--disable-pip-version-check",
      "--editable",
      "models/training[dev]",
    ]);
  });
}
