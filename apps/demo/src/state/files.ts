import type { Format } from "../engine/protocol";
import { OWN } from "../gallery/entries";
import { writeLink } from "./link";
import { engine, picture } from "./results";
import { attach, data, notice, open, ownData, page, replaceText, setup, text } from "./store";

const LARGEST_PROBLEM = 2 ** 20;

function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function reportingErrors(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    notice.value = { text: error instanceof Error ? error.message : `${error}` };
  }
}

/** Puts a problem on the user's own page, beside any data file of theirs. */
async function openOwn(problem: string): Promise<void> {
  const [file, fragment] = [ownData.value, writeLink({ example: OWN.id })];
  if (page.value.fragment !== fragment) {
    history.pushState(null, "", fragment);
    open(fragment);
    // Once the page's editor is up, it can undo the change and bring back the draft that was there.
    await new Promise((resolve) => setTimeout(resolve));
  }
  replaceText(problem);
  data.value = file;
}

/** A problem goes into the editor. Any other file is data. */
export function openFiles(files: readonly File[]): Promise<void> {
  return reportingErrors(async () => {
    const tables: File[] = [];
    let problem: string | undefined;
    for (const file of files) {
      const head = await file.slice(0, 4096).text();
      if (head.includes('"weylgp-model"')) {
        throw new Error(
          `${file.name} is a saved model. Open the problem and the data that it was fitted from.`,
        );
      }
      const isProblem =
        /\.ya?ml$/i.test(file.name) || [/\binputs"? *:/, /\boutputs"? *:/].every((key) => key.test(head));
      if (!isProblem) tables.push(file);
      else if (file.size > LARGEST_PROBLEM)
        throw new Error(`${file.name} is over 1 MB. Move its readings to a data file.`);
      else problem = decode(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, "\n");
    }
    if (tables.length > 1) throw new Error("Only one data file can be fitted at a time. Join them first.");
    if (problem !== undefined) await openOwn(problem);
    for (const table of tables) attach(table, table.name);
  });
}

export function save(content: BlobPart, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(3 * image.width, 3 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

const ENDINGS = {
  problem: ".yaml",
  svg: ".svg",
  png: ".png",
  predictions: "-predictions.csv",
  model: "-model.json",
  latex: ".tex",
  python: ".py",
} satisfies Record<Format | "problem" | "svg" | "png", string>;

export type Download = keyof typeof ENDINGS;

export function download(what: Download): Promise<void> {
  return reportingErrors(async () => {
    const name = page.value.entry.id + ENDINGS[what];
    if (what === "problem") return save(text.value, name);
    if (what === "svg" || what === "png") {
      const svg = picture.value?.svg ?? "";
      return save(what === "svg" ? svg : await toPng(svg), name);
    }
    const written = await engine.call((session) => session.write(setup.value, what));
    if (written.failure) throw new Error(written.failure.message);
    save(written.value, name);
  });
}
