// What a report calls its files: enough to tell them apart, and no more of the machine's folders.

import type { Clip } from "@rescale/core/video";

/** Of a POSIX or a Windows path. A drive's letter counts as a folder. */
function partsOf(path: string): string[] {
  return path
    .replace(/^([a-z]):/i, "$1/")
    .split(/[\\/]/)
    .filter((part) => part !== "" && part !== ".");
}

/** A browser tells a file's folders only if one of them was picked. */
export function pathOfInput(input: unknown): string {
  if (typeof input === "string") return input;
  const { name = "video", webkitRelativePath } = input as Partial<File>;
  return webkitRelativePath || name;
}

/** Each path's last part, after as many of its folders as tell it from the others. */
export function shortPaths(paths: string[]): string[] {
  const all = paths.map(partsOf);
  const ending = (parts: string[], length: number): string => parts.slice(-length).join("/");
  const namesakes = new Map<string, string[][]>();
  for (const parts of all) namesakes.set(ending(parts, 1), [...(namesakes.get(ending(parts, 1)) ?? []), parts]);
  return all.map((parts, index) => {
    const others = (namesakes.get(ending(parts, 1)) ?? []).filter((other) => other.join("/") !== parts.join("/"));
    let length = 1;
    while (length < parts.length && others.some((other) => ending(other, length) === ending(parts, length))) length++;
    return ending(parts, length) || paths[index];
  });
}

/** For clips that were opened from `paths`. One that has no namesake keeps its name. */
export function namesWithFolders(names: string[], paths: string[]): string[] {
  const short = shortPaths(paths);
  return names.map((name, index) => (names.indexOf(name) === names.lastIndexOf(name) ? name : short[index]));
}

/** As in "out.mp4 (2)", if the name is taken. */
export function unusedName(name: string, taken: string[]): string {
  let unused = name;
  for (let number = 2; taken.includes(unused); number++) unused = `${name} (${number})`;
  return unused;
}

/** Numbers those that even their folders do not tell apart. */
export function numberNamesakes(names: string[]): string[] {
  const taken: string[] = [];
  for (const name of names) taken.push(unusedName(name, taken));
  return taken;
}

/** Packages of one title go by their weights' hashes too. */
export function withDistinctLabels<Named extends { label: string; hash: string | null }>(methods: Named[]): Named[] {
  return methods.map((method) => {
    const { label, hash } = method;
    const hasNamesake = methods.some((other) => other.label === label && other.hash !== hash);
    return hash && hasNamesake ? { ...method, label: `${label} [${hash.slice(0, 6)}]` } : method;
  });
}

/** For a sentence that starts with a clip's name. */
export const renameIn = (text: string, before: string, name: string): string =>
  text.startsWith(`${before} `) ? name + text.slice(before.length) : text;

export function renamed(clip: Clip, name: string): Clip {
  const damage = clip.damage && { ...clip.damage, message: renameIn(clip.damage.message, clip.name, name) };
  return { ...clip, name, damage };
}
