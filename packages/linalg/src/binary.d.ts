declare module "#binary" {
  /** The compiled assembly/ in base 64, written by scripts/compile.js. */
  export const binary: string;
}
