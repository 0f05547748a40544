import { type ReactNode, useEffect } from "react";
import { useCurves } from "../stores/curves.ts";
import { mark, seek, seekWorst, step, toggleLoop, togglePlay, zoomTimeline } from "../stores/playback.ts";
import { useSession } from "../stores/session.ts";
import { clamp, FITTED, flip, nextMode, pan, setSide, stepZoom, useView, zoomTo } from "../stores/view.ts";
import { saveComparison, toggleFullScreen } from "./viewer/comparison.ts";

const moveSplit = (by: number): void => useView.setState(({ split }) => ({ split: clamp(split + by) }));

function panView(x: number, y: number): void {
  const { fit, zoom = fit } = useView.getState();
  pan((0.1 * x * fit) / zoom, (0.1 * y * fit) / zoom);
}

const SHORTCUTS: { shown: string; does: string; keys: Record<string, () => void> }[] = [
  { shown: "Space", does: "Play or pause", keys: { " ": togglePlay } },
  { shown: "← →", does: "Step a frame", keys: { ArrowLeft: () => step(-1), ArrowRight: () => step(1) } },
  { shown: "Home End", does: "First or last frame", keys: { Home: () => seek(0), End: () => seek(Infinity) } },
  { shown: "W", does: "Go to the worst frame", keys: { w: seekWorst } },
  { shown: "V", does: "Next view", keys: { v: nextMode } },
  { shown: "T", does: "Flip between the sides", keys: { t: flip } },
  { shown: "[ ]", does: "Move the A/B slider", keys: { "[": () => moveSplit(-0.05), "]": () => moveSplit(0.05) } },
  { shown: "S", does: "Swap the sides", keys: { s: () => setSide(0, useView.getState().sides[1]) } },
  { shown: "+ −", does: "Zoom", keys: { "+": () => stepZoom(1), "=": () => stepZoom(1), "-": () => stepZoom(-1) } },
  { shown: ", .", does: "Zoom the timeline", keys: { ",": () => zoomTimeline(1 / 2), ".": () => zoomTimeline(2) } },
  { shown: "0 1", does: "Fit, or 100%", keys: { 0: () => useView.setState(FITTED), 1: () => zoomTo(1) } },
  {
    shown: "Shift + arrows",
    does: "Pan",
    keys: {
      ShiftArrowLeft: () => panView(-1, 0),
      ShiftArrowRight: () => panView(1, 0),
      ShiftArrowUp: () => panView(0, -1),
      ShiftArrowDown: () => panView(0, 1),
    },
  },
  { shown: "I O", does: "Mark a range, to loop or to measure", keys: { i: () => mark("in"), o: () => mark("out") } },
  { shown: "L", does: "Loop the range", keys: { l: toggleLoop } },
  { shown: "F", does: "Full screen", keys: { f: toggleFullScreen } },
  { shown: "P", does: "Save the comparison as PNG", keys: { p: saveComparison } },
  { shown: "?", does: "This list", keys: { "?": () => document.getElementById("shortcuts")?.togglePopover() } },
];

/** The control that has the focus only because the mouse was used on it. */
let clicked: Element | null = null;

const TEXT_FIELDS = "[type=text], [type=number], dialog, dialog *";

/** A control that was reached by the keyboard keeps the keys that work it. */
function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof HTMLElement)) return false;
  if (target.matches(TEXT_FIELDS)) return true;
  if (target === clicked) return false;
  if (target.matches("select") || (target.matches("button, summary, [type=checkbox]") && key === " ")) return true;
  return target.matches("input") && /^(Arrow|Home|End)/.test(key);
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (!useSession.getState().clip || useCurves.getState().tab === "play" || belongsToControl(event)) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift" : "") + event.key;
  const action = SHORTCUTS.find(({ keys }) => key in keys)?.keys[key];
  if (!action) return;
  event.preventDefault();
  // Or the key's release would still click it.
  if (event.target === clicked) (clicked as HTMLElement).blur();
  action();
}

export function useShortcuts(): void {
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    function onPointerDown({ target }: PointerEvent): void {
      const element = target as Element;
      clicked = element.closest("label")?.control ?? element.closest("select, input, button, summary");
    }
    function onFocusIn({ target }: FocusEvent): void {
      if (target !== clicked) clicked = null;
    }
    addEventListener("keydown", onKeyDown, { signal });
    addEventListener("pointerdown", onPointerDown, { signal });
    addEventListener("focusin", onFocusIn, { signal });
    return () => listening.abort();
  }, []);
}

export function ShortcutHelp(): ReactNode {
  return (
    <section id="shortcuts" popover="auto" className="shortcuts" aria-label="Keyboard shortcuts">
      <h2>Keyboard shortcuts</h2>
      <dl>
        {SHORTCUTS.map(({ shown, does }) => (
          <div key={shown}>
            <dt>
              <kbd>{shown}</kbd>
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <p>On the picture, the wheel zooms, a drag pans, and a double click fits. The wheel zooms the charts too.</p>
    </section>
  );
}
