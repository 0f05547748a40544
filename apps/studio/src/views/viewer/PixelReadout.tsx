import type { ReactNode } from "react";
import { usePictures } from "../../stores/pictures.ts";
import { type Position, usePointer, useView } from "../../stores/view.ts";

const probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

function levelsAt(bitmap: ImageBitmap | undefined, { x, y }: Position): string {
  // A bitmap that has been closed has no size.
  if (!bitmap?.width || !probe) return "–";
  probe.drawImage(bitmap, -x, -y);
  return probe.getImageData(0, 0, 1, 1).data.slice(0, 3).join(" ");
}

/** Both sides' RGB under the pointer. */
export function PixelReadout(): ReactNode {
  const pixel = usePointer((pointer) => pointer.pixel);
  const sides = useView((view) => view.sides);
  const bitmaps = usePictures((pictures) => pictures.bitmaps);
  if (!pixel) return null;
  const [left, right] = sides.map((track) => levelsAt(bitmaps[track], pixel));
  return (
    <p className="readout" data-testid="readout">
      {pixel.x}, {pixel.y} · left RGB {left} · right RGB {right}
    </p>
  );
}
