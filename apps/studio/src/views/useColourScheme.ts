import { useSyncExternalStore } from "react";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function subscribe(onChange: () => void): () => void {
  prefersDark.addEventListener("change", onChange);
  return () => prefersDark.removeEventListener("change", onChange);
}

/** For what is drawn outside the style sheets' reach. */
export function useColourScheme(): "light" | "dark" {
  return useSyncExternalStore(subscribe, () => (prefersDark.matches ? "dark" : "light"));
}
