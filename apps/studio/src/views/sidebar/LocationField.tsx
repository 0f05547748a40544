import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";

export function LocationField(): ReactNode {
  const keeps = useSession((session) => session.choices.keepLocation ?? false);
  return (
    <label className="choice">
      <input type="checkbox" checked={keeps} onChange={() => choose({ keepLocation: !keeps })} /> Keep the recording's
      location in exports
    </label>
  );
}
