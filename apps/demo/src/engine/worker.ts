import { expose } from "comlink";
import type { Progress } from "weylgp";
import { Session } from "./session";

let last = { stage: "", time: 0 };

function onProgress(progress: Progress): void {
  const time = performance.now();
  if (progress.stage === last.stage && time - last.time < 100) return;
  last = { stage: progress.stage, time };
  postMessage({ progress });
}

expose(new Session({ onProgress }));
