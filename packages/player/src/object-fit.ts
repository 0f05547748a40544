// Where a video draws its picture inside its box. The canvas has another natural size, so it cannot leave that to CSS.

/** `computed` is the video's style, and `position` its `object-position`. Gives the canvas's style. */
export function fitPicture(
  { videoWidth, videoHeight }: HTMLVideoElement,
  computed: CSSStyleDeclaration,
  position: string,
  aspect = videoWidth / videoHeight,
): Record<string, string> {
  const pixels = (name: string): number => Number.parseFloat(computed.getPropertyValue(name)) || 0;
  function inside(length: string, sides: string[]): number {
    const edges = computed.boxSizing === "border-box" ? sides : [];
    return edges.reduce(
      (rest, side) => rest - pixels(`padding-${side}`) - pixels(`border-${side}-width`),
      pixels(length),
    );
  }
  const room = [inside("width", ["left", "right"]), inside("height", ["top", "bottom"])];
  const contained = Math.min(room[0] / aspect, room[1]);
  const heights: Partial<Record<string, number>> = {
    contain: contained,
    cover: Math.max(room[0] / aspect, room[1]),
    none: videoHeight,
    "scale-down": Math.min(videoHeight, contained),
  };
  const height = heights[computed.objectFit];
  const size = height === undefined ? room : [aspect * height, height];
  // A percentage is of the room that is left over.
  const [marginLeft, marginTop] = (position.match(/calc\(.*?\)|\S+/g) ?? []).map((offset, axis) =>
    offset.replace(/([\d.]+)%/g, (_, percent) => `calc(${(percent / 100) * (room[axis] - size[axis])}px)`),
  );
  return { width: `${size[0]}px`, height: `${size[1]}px`, marginLeft, marginTop };
}
