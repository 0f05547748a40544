import type { MouseEvent, MouseEventHandler } from "react";

/** For a button that saves a file, and is still there for the second click. */
export const oncePerDoubleClick =
  (act: () => unknown): MouseEventHandler =>
  ({ detail }: MouseEvent) => {
    if (detail < 2) act();
  };
