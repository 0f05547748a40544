import { isUpscaler } from "@rescale/core/model";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { loadModels } from "./packages.ts";
import { formatChoices, formatLink, parseChoices } from "./saved-choices.ts";
import { type Choices, choose, DEFAULT_CHOICES, showProblem, useSession } from "./session.ts";

const KEY = "rescale-settings";

/** A browser may refuse all storage. The studio then only forgets. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Takes the settings of a link, or else those of the last visit. It needs the list of models. */
function recall(chosenSince: Partial<Choices> = {}): void {
  const link = location.hash.slice(1);
  const kept = parseChoices(withStorage((storage) => storage.getItem(KEY)) ?? "");
  const { choices, refused } = link ? parseChoices(link) : kept;
  for (const setting of ["model", "rival", "upscaler"] as const) {
    const models = modelsNamed(choices[setting], useSession.getState().models);
    const suits = setting !== "upscaler" || models.every(isUpscaler);
    if (models.length > 0 && suits) choices[setting] = nameOfModels(models);
    else if (choices[setting] !== undefined) {
      refused.push(`${setting}=${choices[setting]}`);
      delete choices[setting];
    }
  }
  // Or a reload would undo what was chosen since.
  if (link) history.replaceState(null, "", location.pathname + location.search);
  if (refused.length > 0)
    showProblem(`these settings are not available here, and were left out: ${refused.join(", ")}`);
  choose({ ...DEFAULT_CHOICES, backend: kept.choices.backend ?? DEFAULT_CHOICES.backend, ...choices, ...chosenSince });
}

function rememberChoices(): void {
  // The user may have been quicker than the list of models.
  const now = Object.entries(useSession.getState().choices);
  recall(Object.fromEntries(now.filter(([name, value]) => value !== DEFAULT_CHOICES[name as keyof Choices])));
  addEventListener("hashchange", () => recall());
  const keep = (): void => withStorage((storage) => storage.setItem(KEY, formatChoices(useSession.getState().choices)));
  keep();
  useSession.subscribe(
    ({ choices, example }, before) => choices !== before.choices && choices !== example?.choices && keep(),
  );
}

let recalling: Promise<void> | undefined;

/** Resolves once the settings of the link or the last visit are in force. */
export function recallChoices(): Promise<void> {
  recalling ??= loadModels().then(rememberChoices).catch(showProblem);
  return recalling;
}

export function linkToChoices(): string {
  return new URL(`#${formatLink(useSession.getState().choices)}`, location.href).href;
}
