import { useEffect, useState } from "react";
import { engine } from "./engine.ts";
import { settingsOf, showProblem, useSession } from "./session.ts";

/** By a model's short name: the seconds that the open clip would take. They improve as this device is timed. */
export function useTimeEstimates(): Record<string, number | undefined> {
  const [seconds, setSeconds] = useState({});
  useEffect(() => {
    const ask = (): void =>
      void engine.project
        .timeEstimates(settingsOf(useSession.getState().choices).encoding)
        .then(setSeconds, showProblem);
    ask();
    return useSession.subscribe(({ status }, before) => status !== before.status && ask());
  }, []);
  return seconds;
}
