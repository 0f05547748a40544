import type { StoreApi } from "zustand";
import { showProblem } from "./session.ts";

/** Fills a store with the engine's bitmaps. One request is in flight at a time, and those in between are skipped. */
export function followLatest<
  State extends { bitmaps: Record<string, ImageBitmap | undefined> },
  Request extends unknown[],
>(
  store: StoreApi<State>,
  fetch: (...request: Request) => Promise<Partial<State>>,
): (...request: Request) => Promise<void> {
  let wanted: Request | undefined;
  let fetching = false;
  return async (...latest) => {
    wanted = latest;
    if (fetching) return;
    fetching = true;
    while (wanted) {
      const request: Request = wanted;
      wanted = undefined;
      try {
        const fetched = await fetch(...request);
        const old = Object.values(store.getState().bitmaps);
        store.setState(fetched);
        // Once the views have drawn the new ones.
        requestAnimationFrame(() => old.map((bitmap) => bitmap?.close()));
      } catch (error) {
        // A request for a clip that has since been replaced may fail, and that is no problem.
        if (!wanted) showProblem(error);
      }
    }
    fetching = false;
  };
}
