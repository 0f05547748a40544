import type { Size } from "@rescale/core/video";
import { type RefObject, useEffect, useState } from "react";

/** In CSS pixels, or in the screen's own. */
export function useElementSize(element: RefObject<Element | null>, unit: "css" | "device"): Size {
  const [size, setSize] = useState<Size>({ width: 1, height: 1 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [contentRect.width, contentRect.height].map((side) =>
        Math.max(1, Math.round(side * (unit === "css" ? 1 : devicePixelRatio))),
      );
      setSize({ width, height });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element, unit]);
  return size;
}
