import { type ReactNode, useEffect, useLayoutEffect, useRef } from "react";
import type { OpenClip, Track } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { FITTED, pan, useView, zoomTo } from "../../stores/view.ts";
import { useElementSize } from "../useElementSize.ts";
import { displaySize, drawComparison, placePicture } from "./draw.ts";

const ZOOM_PER_WHEEL_PIXEL = 1.002;

/** A canvas that zooms and pans. It shows one track, or two that meet at the slider. */
export function Stage({ clip, tracks, label }: { clip: OpenClip; tracks: Track[]; label: string }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useElementSize(canvas, "device");
  const view = useView();
  const { bitmaps } = usePictures();
  const picture = displaySize(clip.video);
  const place = placePicture(size, picture, view);
  const fit = Math.min(size.width / picture.width, size.height / picture.height);

  useLayoutEffect(() => useView.setState({ fit }), [fit]);

  useLayoutEffect(() => {
    const sides = tracks.map((track) => bitmaps[track]);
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
    <canvas
      ref={canvas}
      {...size}
      role="img"
      aria-label={label}
      data-zoomed={view.zoom !== undefined}
      data-ready={tracks.every((track) => bitmaps[track])}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ buttons, movementX, movementY }) => {
        if (buttons) pan((-movementX * devicePixelRatio) / place.width, (-movementY * devicePixelRatio) / place.height);
      }}
      onDoubleClick={() => useView.setState(FITTED)}
    />
  );
}
