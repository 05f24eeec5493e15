import { batch } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { addAt, type Gesture, sketch, turn } from "../editing/gestures";
import { inputsAt, isOnPanel, type Pixel } from "../editing/placing";
import { readAt } from "../state/reading";
import { isSettled, isStale, picture } from "../state/results";
import { frame } from "../state/store";
import { Handles } from "./handles";
import { arrowKeyStep, followPointer } from "./pointer";

/** The picture takes the width of its card, and the height that the window has left below the controls. */
function measure(host: HTMLElement): void {
  const width = Math.max(240, Math.floor(host.clientWidth));
  // A phone's height changes as it scrolls, which must not redraw anything.
  const height = width < 600 ? 620 : Math.max(460, Math.min(820, innerHeight - 385));
  if (frame.value?.width !== width || frame.value.height !== height) frame.value = { width, height };
}

export function Canvas() {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return;
    const observer = new ResizeObserver(() => measure(element));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const pixelOf = ({ clientX, clientY }: MouseEvent): Pixel => {
    const { left = 0, top = 0 } = host.current?.getBoundingClientRect() ?? {};
    return [clientX - left, clientY - top];
  };
  const panelAt = (pixel: Pixel) => picture.value?.panels.find((panel) => isOnPanel(panel, pixel));

  const onPointerDown = (event: PointerEvent) => {
    const from = pixelOf(event);
    const panel = panelAt(from);
    if (!panel || isStale.value) return;
    // A finger on a flat picture scrolls the page.
    const gesture: Gesture | undefined = panel.view
      ? turn(panel, from)
      : event.pointerType === "touch"
        ? undefined
        : sketch(panel, from);
    followPointer(event, from, gesture, () => addAt(panel, from));
  };
  const onPointerMove = (event: PointerEvent) => {
    const pixel = pixelOf(event);
    const panel = panelAt(pixel);
    host.current?.setAttribute("data-over", panel?.kind ?? "");
    const isReadable = panel && panel.kind !== "stack" && event.buttons === 0;
    void readAt(isReadable ? { panel, point: inputsAt(panel, pixel) } : undefined);
  };
  const turnable = picture.value?.panels.find(({ view }) => view);
  const onKeyDown = (event: KeyboardEvent) => {
    const step = turnable && arrowKeyStep(event);
    if (!step) return;
    const gesture = turn(turnable, [0, 0]);
    batch(() => {
      gesture.move([6 * step[0], 6 * step[1]]);
      gesture.finish();
    });
  };

  return (
    <div
      ref={host}
      class={isStale.value ? "canvas stale" : "canvas"}
      aria-busy={!isSettled.value}
      onPointerMove={onPointerMove}
      onPointerLeave={() => readAt(undefined)}
      style={{ height: picture.value?.height ?? frame.value?.height }}
    >
      <div
        class="picture"
        role="application"
        aria-label={turnable ? "The field. The arrow keys turn it." : "The field"}
        tabIndex={turnable ? 0 : undefined}
        onPointerDown={onPointerDown}
        onKeyDown={onKeyDown}
        // plotModel escapes all text that it writes.
        dangerouslySetInnerHTML={{ __html: picture.value?.svg ?? "" }}
      />
      <Handles />
    </div>
  );
}
