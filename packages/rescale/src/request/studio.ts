// The studio's request. Its form shows a value in every field, so its defaults are filled in.

import { type OptionWith, optionsOf, type Request } from "./request.ts";

type Defaulted = OptionWith<{ default: unknown; in: { studio: object } } | { in: { studio: { default: unknown } } }>;

export type StudioRequest = Request<"studio"> & Required<Pick<Request<"studio">, Defaulted>>;

/** Of all that the studio keeps, so that spreading them also resets an option without a default. */
export const STUDIO_DEFAULTS = Object.fromEntries<unknown>(
  optionsOf("studio")
    .filter(({ keptIn }) => keptIn)
    .map((option) => [option.name, option.default]),
) as StudioRequest;
