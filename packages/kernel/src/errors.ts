/** A place in a problem, such as ["kernel", "terms", 0, "nu"]. */
export type Path = readonly (string | number)[];

/** A kernel that is malformed or unfit for its operators, or a point where the operators are not defined. */
export class KernelError extends Error {
  override readonly name = "KernelError";

  constructor(
    readonly code: "bad-kernel" | "kernel-too-rough" | "singular-point",
    message: string,
    readonly path?: Path,
  ) {
    super(message);
  }
}
