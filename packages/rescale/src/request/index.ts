export {
  checkRequest,
  describeOption,
  keyOf,
  type OptionName,
  type OptionWith,
  optionsOf,
  partOf,
  type Request,
  WHOLE_WORK,
} from "./request.ts";
export { OPTIONS, type Operation, type Part, type Use } from "./schema.ts";
export { STUDIO_DEFAULTS, type StudioRequest } from "./studio.ts";
export { choice, SWITCH, whole } from "./values.ts";
