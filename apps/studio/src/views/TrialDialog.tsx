import type { ReactNode } from "react";
import { useTrial } from "../stores/adding.ts";
import { Dialog } from "./Dialog.tsx";
import { sentence } from "./labels.ts";

export function TrialDialog(): ReactNode {
  const { trial } = useTrial();
  const asking = trial?.asking;
  return (
    <Dialog
      title={`Adding ${trial?.name}`}
      label="Adding a model"
      shown={trial !== undefined}
      onClose={trial?.cancel}
      isSmall
    >
      <p aria-live="polite">{asking ? sentence(asking.question.text) : "Trying it out on a few small frames."}</p>
      {asking && (
        <div className="answers">
          {asking.question.choices.map(({ value, label }) => (
            <button key={value} type="button" onClick={() => asking.answer(value)}>
              {label}
            </button>
          ))}
        </div>
      )}
      <footer>
        {!asking && <progress aria-label="Trial run" />}
        <button type="button" onClick={trial?.cancel}>
          Cancel
        </button>
      </footer>
    </Dialog>
  );
}
