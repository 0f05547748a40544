import { pathOfInput, shortPaths } from "../text/names.ts";

/** How a path starts that leads out of the working folder, on POSIX or on Windows. */
const LEADS_OUT = String.raw`[\\/~]|[a-zA-Z]:|file:`;
const TELLS_OF_MACHINE = new RegExp(String.raw`^(${LEADS_OUT})|(^|[\\/])\.\.([\\/]|$)`);
/** Models are listed with commas, and chained with a plus. */
const BETWEEN_MODELS = new RegExp(String.raw`(\s*,\s*|\+(?=${LEADS_OUT}|\.\.))`);

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A report is passed on, so it names no folder outside the working one. */
function withoutFolders(paths: string[]): string[] {
  // A package is named by the folder of its manifest.
  const short = shortPaths(paths.map((path) => path.replace(/[\\/]model\.json(?=\+|$)/, "")));
  return paths.map((path, index) => (TELLS_OF_MACHINE.test(path) ? short[index] : path));
}

const textOf = (value: unknown): string => (value instanceof File ? value.name : String(value ?? "auto"));

/** The command line for these inputs and options, which are named as the library has them. */
export function commandLine(command: string, inputs: unknown[], options: Record<string, unknown>): string {
  const flags = Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === undefined || value === false) return [];
    if (value === true) return flag;
    const list = [value]
      .flat()
      .map(textOf)
      .join(name === "frames" ? "-" : ",");
    const text = name === "model" ? withoutFolders(list.trim().split(BETWEEN_MODELS)).join("") : list;
    return text.startsWith("-") ? `${flag}=${text}` : [flag, text];
  });
  const paths = withoutFolders(inputs.map(pathOfInput)).map((path) => path.replace(/^-(?=.)/, "./-"));
  return ["rescale", command, ...paths, ...flags].map(quoted).join(" ");
}
