import { useRef } from "preact/hooks";
import type { Mark, Panel } from "weylgp/plot";
import { commit, type Gesture, grab } from "../editing/gestures";
import type { Pixel } from "../editing/placing";
import { isStale, picture } from "../state/results";
import { selectedRow } from "../state/store";
import { arrowKeyStep, followPointer } from "./pointer";

/** Presses of the arrow keys within this many milliseconds make one edit. */
const KEY_PAUSE = 500;
/** A short arrow's handle is held this far from its foot, so that both can be reached. */
const REACH = 16;

function positionOf({ at, tip = at }: Mark, end: "foot" | "tip"): Pixel {
  if (end === "foot") return at;
  const [dx, dy] = [tip[0] - at[0], tip[1] - at[1]];
  const angle = Math.atan2(dy, dx);
  const length = Math.max(REACH, Math.hypot(dx, dy));
  return [at[0] + length * Math.cos(angle), at[1] + length * Math.sin(angle)];
}

function Handle({ panel, mark, end }: { panel: Panel; mark: Mark; end: "foot" | "tip" }) {
  const keyed = useRef<{ gesture: Gesture; at: Pixel; pause: ReturnType<typeof setTimeout> }>();
  const position = positionOf(mark, end);
  const finishKeys = () => {
    clearTimeout(keyed.current?.pause);
    keyed.current?.gesture.finish();
    keyed.current = undefined;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Delete" || event.key === "Backspace") {
      finishKeys();
      document.getElementById("add-observation")?.focus({ preventScroll: true });
      return commit(mark.row);
    }
    if (event.key === "Enter") return document.querySelector<HTMLElement>(".numbers input")?.focus();
    const step = arrowKeyStep(event);
    const gesture = step && (keyed.current?.gesture ?? grab(panel, mark, end));
    if (!step || !gesture) return;
    const [x, y] = keyed.current?.at ?? position;
    clearTimeout(keyed.current?.pause);
    keyed.current = { gesture, at: [x + step[0], y + step[1]], pause: setTimeout(finishKeys, KEY_PAUSE) };
    gesture.move(keyed.current.at);
  };
  const select = () => {
    selectedRow.value = mark.row;
  };
  return (
    <button
      type="button"
      class={`handle ${end}${selectedRow.value === mark.row ? " selected" : ""}`}
      style={{ left: position[0], top: position[1] }}
      aria-label={`${end === "tip" ? "Arrow of observation" : "Observation"} ${mark.row + 1}`}
      aria-describedby="handle-help"
      onPointerDown={(event) => {
        finishKeys();
        followPointer(event, position, grab(panel, mark, end), select);
      }}
      onDblClick={() => commit(mark.row)}
      onKeyDown={onKeyDown}
      onFocus={select}
      onBlur={finishKeys}
    />
  );
}

/** Buttons over the marks of the problem's own observations, for the pointer and the keyboard alike. */
export function Handles() {
  const shown = picture.value;
  if (!shown || isStale.value) return null;
  const handles = shown.panels.flatMap((panel, index) =>
    panel.marks
      .filter(({ row }) => row < shown.editableRows && panel.kind !== "stack")
      .flatMap((mark) =>
        (mark.tip ? (["foot", "tip"] as const) : (["foot"] as const)).map((end) => (
          <Handle key={`${index} ${mark.row} ${end}`} panel={panel} mark={mark} end={end} />
        )),
      ),
  );
  return (
    <>
      {handles}
      <p id="handle-help" hidden>
        The arrow keys move it, further with Shift. Enter goes to its numbers, and Delete removes it.
      </p>
    </>
  );
}
