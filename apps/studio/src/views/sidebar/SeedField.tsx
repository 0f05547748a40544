import { MAX_SEED } from "@rescale/core/model";
import { type ReactNode, useId } from "react";
import { choose, useSession } from "../../stores/session.ts";

export function SeedField(): ReactNode {
  const id = useId();
  const seed = useSession((session) => session.choices.seed);
  return (
    <div className="field">
      <label htmlFor={id}>Seed</label>
      <input
        id={id}
        type="text"
        inputMode="numeric"
        placeholder="None: the mixture's mean"
        value={seed ?? ""}
        onChange={({ target: { value } }) => {
          if (/^\d*$/.test(value) && Number(value) <= MAX_SEED) choose({ seed: value ? Number(value) : undefined });
        }}
      />
    </div>
  );
}
