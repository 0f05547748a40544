import { type ReactNode, useId } from "react";
import { choose, useSession } from "../../stores/session.ts";

/** `unset` is the blur that holds until the user chooses one. */
export function BlurField({ range: [min, max], unset }: { range: [number, number]; unset?: number }): ReactNode {
  const id = useId();
  const blur = useSession((session) => session.choices.blur) ?? unset;
  return (
    <div className="field">
      <label htmlFor={id}>Blur σ</label>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={0.1}
        value={blur ?? min}
        onChange={({ target }) => choose({ blur: target.valueAsNumber })}
      />
      <span aria-hidden>{blur?.toFixed(1) ?? "–"}</span>
    </div>
  );
}
