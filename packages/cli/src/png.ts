// The renderer is WebAssembly and the font is a dependency, so a picture is the same on every machine.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { Failure, USAGE } from "./failure.js";

const MOST_PIXELS = 64e6;
const FONTS = ["DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique"];

const load = (file: string) => readFile(createRequire(import.meta.url).resolve(file));
let ready: Promise<void> | undefined;

export async function toPng(
  figure: { svg: string; width: number; height: number },
  scale: number,
): Promise<Uint8Array> {
  if (figure.width * figure.height * scale ** 2 > MOST_PIXELS) {
    throw new Failure(
      `The PNG would have more than ${MOST_PIXELS / 1e6} million pixels. Lower --scale or --width, or write SVG.`,
      USAGE,
    );
  }
  ready ??= initWasm(load("@resvg/resvg-wasm/index_bg.wasm"));
  await ready;
  const fontBuffers = await Promise.all(FONTS.map((font) => load(`dejavu-fonts-ttf/ttf/${font}.ttf`)));
  const picture = new Resvg(figure.svg, {
    background: "white",
    fitTo: { mode: "zoom", value: scale },
    font: { fontBuffers },
  });
  return picture.render().asPng();
}
