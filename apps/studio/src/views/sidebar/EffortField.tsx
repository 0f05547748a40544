import { DEFAULT_EFFORT, EFFORTS, type Effort } from "@rescale/analysis/plan";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";
import { SelectField } from "./fields.tsx";

const EFFORT_LABELS = { fast: "Fast", normal: "Normal", best: "Best, and slowest" };

export function EffortField({
  onChange = (effort) => choose({ effort }),
}: {
  onChange?(effort: Effort): void;
}): ReactNode {
  const effort = useSession((session) => session.choices.effort) ?? DEFAULT_EFFORT;
  return (
    <SelectField
      label="Effort"
      value={effort}
      options={EFFORTS}
      labelOf={(one) => EFFORT_LABELS[one]}
      onChange={onChange}
    />
  );
}
