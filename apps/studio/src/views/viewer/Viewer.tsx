import { type ReactNode, useEffect, useLayoutEffect, useRef } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { FITTED, pan, useView, zoomTo } from "../../stores/view.ts";
import { useElementSize } from "../useElementSize.ts";
import { displaySize, drawComparison, placePicture } from "./draw.ts";
import { SidePicker } from "./SidePicker.tsx";
import { SplitHandle } from "./SplitHandle.tsx";
import "./Viewer.css";

const ZOOM_PER_WHEEL_PIXEL = 1.002;

/** Both sides on one canvas, so that they share one frame, zoom and pan. */
export function Viewer({ clip }: { clip: OpenClip }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useElementSize(canvas, "device");
  const view = useView();
  const { frame, bitmaps, preview } = usePictures();
  const picture = displaySize(clip.video);
  const place = placePicture(size, picture, view);
  const fit = Math.min(size.width / picture.width, size.height / picture.height);

  useLayoutEffect(() => useView.setState({ fit }), [fit]);

  useLayoutEffect(() => {
    const sides = view.sides.map((track) => bitmaps[track]);
    if (canvas.current) drawComparison(canvas.current, sides, place, view);
  });

  useEffect(() => {
    const element = canvas.current;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      const x = (event.offsetX * devicePixelRatio - place.x) / place.width;
      const y = (event.offsetY * devicePixelRatio - place.y) / place.height;
      zoomTo((view.zoom ?? fit) * ZOOM_PER_WHEEL_PIXEL ** -event.deltaY, { x, y });
    }
    // React's own wheel listener is passive, and could not keep a pinch from zooming the page.
    element?.addEventListener("wheel", onWheel, { passive: false });
    return () => element?.removeEventListener("wheel", onWheel);
  });

  return (
    <section className="viewer" aria-label="Comparison">
      <canvas
        ref={canvas}
        {...size}
        role="img"
        aria-label={`Frame ${frame}: ${view.sides[0]} on the left, ${view.sides[1]} on the right`}
        data-zoomed={view.zoom !== undefined}
        data-ready={view.sides.every((track) => bitmaps[track])}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={({ buttons, movementX, movementY }) => {
          if (buttons)
            pan((-movementX * devicePixelRatio) / place.width, (-movementY * devicePixelRatio) / place.height);
        }}
        onDoubleClick={() => useView.setState(FITTED)}
      />
      <SidePicker index={0} hasSource={!clip.madeWith} />
      <SplitHandle />
      <SidePicker index={1} hasSource={!clip.madeWith} />
      {preview && view.sides.some((track) => track !== "source" && bitmaps[track]) && (
        <p className="preview-note">Preview: these frames were encoded on their own. The whole clip is on its way.</p>
      )}
    </section>
  );
}
