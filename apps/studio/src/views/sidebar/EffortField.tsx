import { EFFORTS } from "@rescale/analysis/plan";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";
import { SelectField } from "./fields.tsx";

const EFFORT_LABELS = { fast: "Fast", normal: "Normal", best: "Best, and slowest" };

export function EffortField(): ReactNode {
  const effort = useSession((session) => session.choices.effort) ?? "normal";
  return (
    <SelectField
      label="Effort"
      value={effort}
      options={EFFORTS}
      labelOf={(one) => EFFORT_LABELS[one]}
      onChange={(chosen) => choose({ effort: chosen })}
    />
  );
}
