import { useEffect, useState } from "react";
import { engine } from "./engine.ts";
import { settingsOf, showProblem, useSession } from "./session.ts";

/** By `modelKey`: the seconds that the open clip would take. They improve as this device is timed. */
export function useForecasts(): Record<string, number | undefined> {
  const [seconds, setSeconds] = useState({});
  useEffect(() => {
    const ask = (): void =>
      void engine.forecasts(settingsOf(useSession.getState().choices).codec).then(setSeconds, showProblem);
    ask();
    return useSession.subscribe(({ status }, before) => status !== before.status && ask());
  }, []);
  return seconds;
}
