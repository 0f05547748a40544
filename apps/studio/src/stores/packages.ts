import { DEFAULT_UPSCALER, type ModelInfo } from "@rescale/core/model";
import { create } from "zustand";
import { useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { choose, DEFAULT_CHOICES, mayInterrupt, showProblem, useSession } from "./session.ts";

/** The packages that the user has added, whether the picker is open, and whether lists show older versions. */
export const usePackages = create<{ added: ModelInfo[]; picking: boolean; listsOlder: boolean }>(() => ({
  added: [],
  picking: false,
  listsOlder: false,
}));

export async function loadModels(): Promise<void> {
  const [models, added] = await Promise.all([engine.packages.models(), engine.packages.added()]);
  useSession.setState({ models });
  usePackages.setState({ added });
}

/** A short name changes its meaning when another version comes or goes. What was chosen stays, if it is still there. */
async function reloadModels(): Promise<void> {
  const before = useSession.getState().models;
  await loadModels();
  const { models, choices } = useSession.getState();
  function renamed(name: string | undefined): string | undefined {
    const chosen = modelsNamed(name, before);
    const now = chosen.flatMap(({ id, hash, scale }) => {
      const found = models.find((info) => info.id === id && info.hash === hash);
      return found ? { ...found, scale } : [];
    });
    return now.length > 0 && now.length === chosen.length ? nameOfModels(now) : undefined;
  }
  const model = renamed(choices.model) ?? DEFAULT_CHOICES.model;
  const upscaler = renamed(choices.upscaler) ?? DEFAULT_UPSCALER;
  const rival = renamed(choices.rival);
  if (model !== choices.model || upscaler !== choices.upscaler || rival !== choices.rival)
    choose({ model, upscaler, rival });
  useCurves.setState((form) => ({ models: form.models.flatMap((name) => renamed(name) ?? []) }));
}

export async function addPackage(files: File[], name: string): Promise<void> {
  useSession.setState({ opening: name, problem: undefined });
  try {
    await engine.packages.add(name, files);
    await reloadModels();
    // Not chosen at once: the picker first says how long a run would take.
    usePackages.setState({ picking: true });
  } catch (error) {
    usePackages.setState({ picking: false });
    showProblem(error);
  }
  useSession.setState({ opening: undefined });
}

export async function removePackage({ id, version }: ModelInfo): Promise<void> {
  if (mayInterrupt()) await engine.packages.remove({ id, version }).then(reloadModels).catch(showProblem);
}
