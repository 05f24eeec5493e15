/**
 * The rule that makes each ring what it is, for one variable x and its operator D. Different variables
 * commute, so a product of monomials is a tensor product of these expansions.
 * See Chyzak and Salvy, Non-commutative elimination in Ore algebras, J. Symbolic Comput. 26 (1998).
 */

/** A summand factor·x^variable·D^operator. */
export interface Summand {
  readonly factor: bigint;
  readonly variable: number;
  readonly operator: number;
}

export interface Commutation {
  /** Put before a variable's name to name its operator. */
  readonly prefix: string;
  /** D^b·x^a in normal order. */
  reorder(b: number, a: number): readonly Summand[];
  /** Whether the involution negates the variable or the operator. */
  readonly negated: "variable" | "operator";
  /** Whether D applied to the constant 1 is 0, rather than 1. */
  readonly killsConstants: boolean;
}

export function binomials(n: number): bigint[] {
  const row = [1n];
  for (let k = 1; k <= n; k++) row.push((row[k - 1] * BigInt(n - k + 1)) / BigInt(k));
  return row;
}

function remembered(reorder: Commutation["reorder"]): Commutation["reorder"] {
  const table: (readonly Summand[])[][] = [];
  return (b, a) => {
    table[b] ??= [];
    table[b][a] ??= reorder(b, a);
    return table[b][a];
  };
}

/** Leibniz: D^b·x^a = Σ C(b, k)·a!/(a − k)!·x^(a − k)·D^(b − k). */
export const weylCommutation: Commutation = {
  prefix: "D",
  negated: "operator",
  killsConstants: true,
  reorder: remembered((b, a) => {
    let falling = 1n;
    return binomials(b)
      .slice(0, a + 1)
      .map((binomial, k) => {
        if (k > 0) falling *= BigInt(a - k + 1);
        return { factor: binomial * falling, variable: a - k, operator: b - k };
      });
  }),
};

/** S^b·x^a = (x + b)^a·S^b. */
export const shiftCommutation: Commutation = {
  prefix: "S",
  negated: "variable",
  killsConstants: false,
  reorder: remembered((b, a) =>
    binomials(a).map((binomial, k) => ({
      factor: binomial * BigInt(b) ** BigInt(k),
      variable: a - k,
      operator: b,
    })),
  ),
};
