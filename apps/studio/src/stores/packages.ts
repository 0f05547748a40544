import { DEFAULT_MODEL, DEFAULT_UPSCALER, type ModelInfo } from "@rescale/core";
import { create } from "zustand";
import { useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { choose, showProblem, useSession } from "./session.ts";

/** The packages that the user has added, and whether the picker that lists them is open. */
export const usePackages = create<{ added: ModelInfo[]; picking: boolean }>(() => ({ added: [], picking: false }));

export async function loadModels(): Promise<void> {
  const [models, added] = await Promise.all([engine.models(), engine.addedPackages()]);
  useSession.setState({ models });
  usePackages.setState({ added });
}

export async function addPackage(files: File[], name: string): Promise<void> {
  useSession.setState({ opening: name, problem: undefined });
  try {
    await engine.addPackage(name, files);
    await loadModels();
    // Not chosen at once: the picker first says how long a run would take.
    usePackages.setState({ picking: true });
  } catch (error) {
    usePackages.setState({ picking: false });
    showProblem(error);
  }
  useSession.setState({ opening: undefined });
}

export async function removePackage({ id, hash }: ModelInfo): Promise<void> {
  try {
    await engine.removePackage(String(hash));
    await loadModels();
  } catch (error) {
    return showProblem(error);
  }
  const { model, rival, upscaler } = useSession.getState().choices;
  if (model === id) choose({ model: DEFAULT_MODEL });
  if (upscaler === id) choose({ upscaler: DEFAULT_UPSCALER });
  if (rival === id) choose({ rival: undefined });
  useCurves.setState(({ models }) => ({ models: models.filter((key) => key !== id) }));
}
