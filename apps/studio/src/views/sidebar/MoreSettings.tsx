import { OPTIONS } from "@rescale/library/request";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";
import { BACKEND_LABELS } from "../labels.ts";
import { SelectField } from "./fields.tsx";

/** What few people need is folded away. */
export function MoreSettings({ children }: { children?: ReactNode }): ReactNode {
  const chosen = useSession((session) => session.choices.backend);
  return (
    <details>
      <summary>More settings</summary>
      {children}
      <SelectField
        label="Backend"
        value={chosen}
        options={OPTIONS.backend.in.studio.value.choices}
        labelOf={(backend) => BACKEND_LABELS[backend]}
        onChange={(backend) => choose({ backend })}
      />
    </details>
  );
}
