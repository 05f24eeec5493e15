import { InputError, type Path } from "../errors.js";
import { limits } from "../limits.js";

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function tooDeep(where: ConstructorParameters<typeof InputError>[2]): InputError {
  return new InputError("limit", `Values are nested more than ${limits.nesting} deep. Flatten them.`, where);
}

/**
 * A copy of a problem that is safe to validate: of bounded depth and size, so free of cycles. Keys that are
 * undefined or left empty at the top are dropped, and NaN in an observation becomes null.
 */
export function plainCopy(problem: Record<string, unknown>): Record<string, unknown> {
  let values = 0;
  const copy = (value: unknown, path: Path): unknown => {
    if (++values > limits.values) {
      const message = `The problem holds more than ${limits.values} values. Move readings to a data file.`;
      throw new InputError("limit", message, { path: path.slice(0, 1) });
    }
    if (Number.isNaN(value) && path[0] === "observations") return null;
    if (typeof value !== "object" || value === null) return value;
    if (path.length >= limits.nesting) throw tooDeep({ path });
    if (Array.isArray(value) || value instanceof Float64Array) {
      return Array.from(value, (item, index) => copy(item ?? null, [...path, index]));
    }
    const map: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      if (key === "__proto__") throw reservedName([...path, key]);
      if (item !== undefined && (item !== null || path.length > 0)) map[key] = copy(item, [...path, key]);
    }
    return map;
  };
  return copy(problem, []) as Record<string, unknown>;
}

export function reservedName(path: Path): InputError {
  return new InputError("invalid-name", 'JavaScript reserves the name "__proto__". Choose another.', {
    path,
  });
}
