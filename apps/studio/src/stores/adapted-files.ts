// Compared files that the network has been adapted to.

import { DEFAULT_EFFORT } from "@rescale/analysis/plan";
import { keyOf } from "@rescale/library/request";
import { create } from "zustand";
import type { AdaptedFile } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { type Choices, useSession } from "./session.ts";

/** By the file's id, each with the key of the request that made it. */
const useAdapted = create<Partial<Record<number, { adapted: AdaptedFile; key: string }>>>(() => ({}));

const keyFor = ({ effort = DEFAULT_EFFORT, vmaf, keepLocation }: Choices): string =>
  keyOf({ effort, vmaf, keepLocation }, ["method", "scoring", "packing"]);

/** Undefined if it was last adapted with other settings. */
export function useAdaptedFile(id: number): AdaptedFile | undefined {
  const last = useAdapted((all) => all[id]);
  const key = useSession(({ choices }) => keyFor(choices));
  return last?.key === key ? last.adapted : undefined;
}

export function adaptFile(id: number): Promise<void> {
  return inForeground("export", async () => {
    const key = keyFor(useSession.getState().choices);
    const adapted = await engine.foreground.adaptFile(id);
    if (adapted) useAdapted.setState({ [id]: { adapted, key } });
    return adapted !== undefined;
  });
}

export function saveAdapted({ file, container }: AdaptedFile, name: string): void {
  download(file, `${stemOf({ name })}.adapted.${container}`);
}
