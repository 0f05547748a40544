import { BICUBIC_LANCZOS, isSameModel, type ModelInfo } from "@rescale/core/model";
import { useCurves } from "./curves.ts";
import { modelsNamed } from "./model-names.ts";
import { usePackages } from "./packages.ts";
import { useSession } from "./session.ts";

/** What the lists offer. An older version or an upscaler's baseline is left out unless it is chosen or the user's own. */
export function useListedModels(): ModelInfo[] {
  const models = useSession((session) => session.models);
  const { model, rival, upscaler } = useSession((session) => session.choices);
  const inCurves = useCurves((form) => form.models);
  const { added, listsOlder } = usePackages();
  const kept = [
    ...added.map(({ info }) => info),
    ...[model, rival, upscaler, ...inCurves].flatMap((name) => modelsNamed(name, models)),
  ];
  const isUsual = ({ id, superseded }: ModelInfo): boolean => id !== BICUBIC_LANCZOS && (listsOlder || !superseded);
  return models.filter((info) => isUsual(info) || kept.some((other) => isSameModel(other, info)));
}
