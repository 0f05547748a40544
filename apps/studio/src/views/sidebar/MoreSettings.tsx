import type { ReactNode } from "react";
import { BACKEND_CHOICES } from "../../engine/protocol.ts";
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
        options={BACKEND_CHOICES}
        labelOf={(backend) => BACKEND_LABELS[backend]}
        onChange={(backend) => choose({ backend })}
      />
    </details>
  );
}
