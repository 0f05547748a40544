import { isUpscaler } from "@rescale/core/model";
import { modelsNamed, nameOfModels } from "./model-names.ts";
import { loadModels, usePackages } from "./packages.ts";
import { followPins, MODEL_SETTINGS, withPins } from "./pinned-weights.ts";
import { formatChoices, formatLink, parseChoices } from "./saved-choices.ts";
import { type Choices, choose, DEFAULT_CHOICES, ownChoices, showProblem, useSession } from "./session.ts";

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
  const kept = withStorage((storage) => storage.getItem(KEY)) ?? "";
  const { choices, refused } = parseChoices(link || kept);
  const listed = useSession.getState().models;
  const { pinned, missing } = followPins(link || kept, choices, listed);
  for (const setting of MODEL_SETTINGS) {
    const models = modelsNamed(pinned[setting], listed);
    const suits = setting !== "upscaler" || models.every(isUpscaler);
    if (models.length > 0 && suits) choices[setting] = nameOfModels(models);
    else {
      if (pinned[setting] !== undefined) refused.push(`${setting}=${choices[setting]}`);
      delete choices[setting];
    }
  }
  // Or a reload would undo what was chosen since.
  if (link) history.replaceState(null, "", location.pathname + location.search);
  const problems = [
    missing.length > 0 &&
      `these settings need weights that are not in this browser: ${missing.join(", ")}. Drop that network or package here to use it`,
    refused.length > 0 && `these settings are not available here, and were left out: ${refused.join(", ")}`,
  ].filter(Boolean);
  const { backend = DEFAULT_CHOICES.backend } = parseChoices(kept).choices;
  useSession.setState({ example: undefined });
  // The defaults name no second model, and so would leave one in place.
  choose({ ...DEFAULT_CHOICES, rival: undefined, backend, ...choices, ...chosenSince });
  if (problems.length > 0) showProblem(problems.join("; "));
}

function pinnedQuery(query: string): string {
  const { models } = useSession.getState();
  const added = usePackages.getState().added.map(({ info }) => info);
  return withPins(query, models, added);
}

function rememberChoices(): void {
  // The user may have been quicker than the list of models.
  const now = Object.entries(useSession.getState().choices);
  recall(Object.fromEntries(now.filter(([name, value]) => value !== DEFAULT_CHOICES[name as keyof Choices])));
  addEventListener("hashchange", () => recall());
  const keep = (): void =>
    withStorage((storage) => storage.setItem(KEY, pinnedQuery(formatChoices(ownChoices(useSession.getState())))));
  keep();
  useSession.subscribe(({ choices }, before) => choices !== before.choices && keep());
}

let recalling: Promise<void> | undefined;

/** Resolves once the settings of the link or the last visit are in force. */
export function recallChoices(): Promise<void> {
  recalling ??= loadModels().then(rememberChoices).catch(showProblem);
  return recalling;
}

export function linkToChoices(): string {
  return new URL(`#${pinnedQuery(formatLink(useSession.getState().choices))}`, location.href).href;
}
