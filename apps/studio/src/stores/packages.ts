import { DEFAULT_UPSCALER, type ModelInfo } from "@rescale/core/model";
import { create } from "zustand";
import type { AddedModel } from "../engine/protocol.ts";
import type { StoredPackage } from "../engine/stored-package.ts";
import { useCurves } from "./curves.ts";
import { engine } from "./engine.ts";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { MODEL_SETTINGS, type ModelChoices } from "./pinned-weights.ts";
import { choose, DEFAULT_CHOICES, mayInterrupt, showProblem, useSession } from "./session.ts";

/** The models that are chosen, and the list that gives their names a meaning. */
interface Chosen {
  models: ModelInfo[];
  choices: ModelChoices;
  inCurves: string[];
}

/** All that undoing needs. */
export interface Removal extends AddedModel {
  stored: StoredPackage;
  before: Chosen;
  after: Chosen;
}

interface Packages {
  added: AddedModel[];
  removed: Removal[];
  /** Whether the picker is open. */
  picking: boolean;
  /** Whether lists show older versions. */
  listsOlder: boolean;
}

export const usePackages = create<Packages>(() => ({ added: [], removed: [], picking: false, listsOlder: false }));

export async function loadModels(): Promise<void> {
  const { models, added } = await engine.packages.list();
  useSession.setState({ models });
  usePackages.setState(({ removed }) => ({
    added,
    removed: removed.filter(({ key }) => !added.some((other) => other.key === key)),
  }));
}

function chosenNow(): Chosen {
  const { models, choices } = useSession.getState();
  return { models, choices, inCurves: useCurves.getState().models };
}

/** A name changes its meaning when another model comes or goes. What was chosen stays, if it is still there. */
function chooseAgain({ models: before, choices: chosen, inCurves }: Chosen): void {
  const { models, choices } = useSession.getState();
  function renamed(name: string | undefined): string | undefined {
    const links = modelsNamed(name, before);
    const now = links.flatMap(({ id, hash, scale }) => {
      const twins = models.filter((info) => info.hash === hash);
      const found = twins.find((info) => info.id === id) ?? twins.at(0);
      return found ? { ...found, scale } : [];
    });
    return now.length > 0 && now.length === links.length ? nameOfModels(now) : undefined;
  }
  const again = {
    model: renamed(chosen.model) ?? DEFAULT_CHOICES.model,
    upscaler: renamed(chosen.upscaler) ?? DEFAULT_UPSCALER,
    rival: renamed(chosen.rival),
  };
  if (MODEL_SETTINGS.some((setting) => again[setting] !== choices[setting])) choose(again);
  useCurves.setState({ models: [...new Set(inCurves.flatMap((name) => renamed(name) ?? []))] });
}

async function reloadModels(): Promise<void> {
  const { models } = useSession.getState();
  await loadModels();
  chooseAgain({ ...chosenNow(), models });
}

const otherTabs = new BroadcastChannel("rescale-models");

/** A new name for the chosen model would stop the task that the user waits for. */
otherTabs.onmessage = () => useSession.getState().foregroundTask || reloadModels().catch(showProblem);

/** Lists it here, and in the other tabs. */
export function listNewModel(): Promise<void> {
  otherTabs.postMessage("added");
  return reloadModels();
}

export async function removeModel(model: AddedModel): Promise<void> {
  if (!mayInterrupt()) return;
  const before = chosenNow();
  const stored = await engine.packages.remove(model.key);
  await reloadModels();
  if (stored)
    usePackages.setState(({ removed }) => ({
      removed: [...removed, { ...model, stored, before, after: chosenNow() }],
    }));
}

/** It is also chosen again, unless other models have been chosen since. */
export async function undoRemoval({ key, stored, before, after }: Removal): Promise<void> {
  const { choices, inCurves } = chosenNow();
  const isAsLeft =
    MODEL_SETTINGS.every((setting) => choices[setting] === after.choices[setting]) &&
    inCurves.join() === after.inCurves.join();
  await engine.packages.putBack(key, stored);
  await listNewModel();
  if (isAsLeft) chooseAgain(before);
}
