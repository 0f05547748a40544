// The options as the library's users see them in their editors. The build puts this in place of `../options.ts`.

import { describeOption, optionsOf } from "./request.ts";
import type { Operation } from "./schema.ts";

const INTERFACES: Record<string, Operation> = {
  ShrinkOptions: "shrink",
  RestoreOptions: "restore",
  EvaluateOptions: "evaluate",
  CompareOptions: "compare",
  AdaptOptions: "adapt",
  LadderOptions: "ladder",
  ListOptions: "listModels",
};

function declare(name: string, operation: Operation): string {
  const fields = optionsOf(operation).map((option) => {
    const comment = describeOption(option).replace(/^./, (letter) => letter.toUpperCase());
    return `  /** ${comment}. */\n  ${option.name}?: ${option.value.type};\n`;
  });
  return `export interface ${name} {\n${fields.join("")}}\n`;
}

export function declareOptions(): string {
  const interfaces = Object.entries(INTERFACES).map(([name, operation]) => declare(name, operation));
  return ['import type { Progress } from "@rescale/core/pipeline";\n', ...interfaces].join("\n");
}
