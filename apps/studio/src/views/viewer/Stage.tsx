import { type PointerEvent, type ReactNode, useEffect, useLayoutEffect, useRef } from "react";
import type { OpenClip, Track } from "../../engine/protocol.ts";
import { usePictures } from "../../stores/pictures.ts";
import { FITTED, type Position, pan, usePointer, useView, zoomTo } from "../../stores/view.ts";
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

  /** From 0 to 1 across the picture. */
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Position => ({
    x: (offsetX * devicePixelRatio - place.x) / place.width,
    y: (offsetY * devicePixelRatio - place.y) / place.height,
  });

  function onPointerMove({ buttons, movementX, movementY, nativeEvent }: PointerEvent): void {
    if (buttons) pan((-movementX * devicePixelRatio) / place.width, (-movementY * devicePixelRatio) / place.height);
    const { x, y } = pointOf(nativeEvent);
    const { width, height } = clip.video.format;
    const inside = Math.min(x, y) >= 0 && Math.max(x, y) < 1;
    usePointer.setState({ pixel: inside ? { x: Math.floor(x * width), y: Math.floor(y * height) } : undefined });
  }

  useLayoutEffect(() => useView.setState({ fit }), [fit]);

  useLayoutEffect(() => {
    const sides = tracks.map((track) => bitmaps[track]);
    if (canvas.current) drawComparison(canvas.current, sides, place, view);
  });

  useEffect(() => {
    const element = canvas.current;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      zoomTo((view.zoom ?? fit) * ZOOM_PER_WHEEL_PIXEL ** -event.deltaY, pointOf(event));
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
      data-ready={size.width > 1 && tracks.every((track) => bitmaps[track])}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={onPointerMove}
      onPointerLeave={() => usePointer.setState({ pixel: undefined })}
      onDoubleClick={() => useView.setState(FITTED)}
    />
  );
}
