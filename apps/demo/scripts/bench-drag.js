// Drags the square flow's observation, and times each step from the pointer's event to the frame that shows it.
import { centreOf, handle, launch, settled } from "../test/browser/playground.js";

const STEPS = 40;
const LIMIT = 100;

/** Runs in the page. A task that is posted from an animation frame runs once that frame is painted. */
function timeRedraws() {
  let movedAt = 0;
  addEventListener("pointermove", (event) => (movedAt = event.timeStamp), true);
  const report = () => globalThis.redrawn(performance.now() - movedAt);
  new MutationObserver(() => requestAnimationFrame(() => setTimeout(report))).observe(
    document.querySelector(".picture"),
    { childList: true },
  );
}

async function measure(playground, color) {
  const { page } = await playground.visit("#example=square");
  await page.getByRole("radio", { name: color }).check();
  await settled(page);
  let onRedrawn;
  await page.exposeFunction("redrawn", (milliseconds) => onRedrawn(milliseconds));
  await page.evaluate(timeRedraws);
  const [x, y] = await centreOf(handle(page, "Observation 1"));
  await page.mouse.move(x, y);
  await page.mouse.down();
  // A hand takes a moment to get there, in which the browser finishes compiling what it has just loaded.
  await page.waitForTimeout(1000);
  const times = [];
  for (let step = 1; step <= STEPS; step++) {
    const redrawn = new Promise((resolve) => (onRedrawn = resolve));
    await page.mouse.move(x + (10 + 2 * step) * Math.cos(step / 6), y + (10 + 2 * step) * Math.sin(step / 6));
    times.push(await redrawn);
  }
  await page.context().close();
  return times.sort((a, b) => a - b);
}

const playground = await launch();
try {
  for (const color of ["Value", "Uncertainty"]) {
    const times = await measure(playground, color);
    const [median, high, slowest] = [0.5, 0.95, 1].map((part) =>
      times[Math.ceil(part * STEPS) - 1].toFixed(0),
    );
    console.log(
      `${color}: median ${median} ms, 95th percentile ${high} ms, slowest ${slowest} ms (limit ${LIMIT} ms)`,
    );
  }
} finally {
  await playground.close();
}
