import { isSameModel, type ModelInfo } from "@rescale/core/model";
import { useCurves } from "./curves.ts";
import { modelsNamed } from "./model-names.ts";
import { usePackages } from "./packages.ts";
import { useSession } from "./session.ts";

/** What the lists offer. An older version is left out unless it is asked for, chosen, or the user's own. */
export function useListedModels(): ModelInfo[] {
  const models = useSession((session) => session.models);
  const { model, rival, upscaler } = useSession((session) => session.choices);
  const inCurves = useCurves((form) => form.models);
  const { added, listsOlder } = usePackages();
  const kept = [
    ...added.map(({ info }) => info),
    ...[model, rival, upscaler, ...inCurves].flatMap((name) => modelsNamed(name, models)),
  ];
  return models.filter((info) => listsOlder || !info.superseded || kept.some((other) => isSameModel(other, info)));
}
