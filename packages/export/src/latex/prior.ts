import { rational } from "@weylgp/rational";
import {
  decimal,
  display,
  type Equation,
  exactly,
  factored,
  fraction,
  power,
  product,
  roundedTo,
  signed,
  sum,
} from "./notation.js";
import { MAX_TERMS, numbered, type Setting } from "./setting.js";

function weightOf({ part, letter }: Setting, index: number): string {
  return numbered(letter("c"), index, part.modes.length);
}

/** Each quantity as its mean, plus operators on the latent processes, plus the modes. */
export function parametrization(setting: Setting): string[] {
  const { part, variables, quantities, latents, letter } = setting;
  const { definition } = part.covariance;
  const { envelope } = definition;
  const operands = latents.map((latent) => (envelope ? `(${letter("q")} ${latent})` : latent));
  const equations = quantities.map(({ name, symbol, row }): Equation => {
    const operators = definition.quantities[row].row.map((entry, l) =>
      product([fraction(entry, variables), operands[l]]),
    );
    const modes = part.modes.map(({ field }, i) =>
      product([weightOf(setting, i), fraction(field[name], variables)]),
    );
    return [symbol, sum([fraction(part.mean[name], variables), ...operators, ...modes])];
  });
  if (envelope && latents.length > 0) {
    equations.push([letter("q"), power(fraction(envelope.polynomial, variables), -envelope.power)]);
  }
  return [display(equations)];
}

/** The laws of the latent processes and of the modes' weights. */
export function randomness(setting: Setting): string[] {
  const { part, kernel, offsets, latents, letter, digits } = setting;
  const equations = [
    ...part.covariance.expansion.weights.map(
      (weight, l): Equation => [
        `\\operatorname{cov}(${latents[l]}, ${latents[l]}')`,
        product([exactly(weight), letter("k")]),
      ],
    ),
    ...(latents.length > 0 ? kernel.definitions(offsets, false) : []),
    ...part.modes.map(
      ({ variance }, i): Equation => [
        `\\operatorname{var}(${weightOf(setting, i)})`,
        decimal(variance, digits),
      ],
    ),
  ];
  const random = [...latents, ...part.modes.map((_, i) => weightOf(setting, i))].map(
    (symbol) => `$${symbol}$`,
  );
  if (random.length === 0) return [];
  const verb = random.length > 1 ? "are independent and Gaussian" : "is Gaussian";
  return [
    `Here ${random.join(", ")} ${verb} with mean $0$. A prime marks a second point.`,
    display(equations),
  ];
}

/** The entries of P k P′ᵀ on and above the diagonal, with what the modes add; undefined if they are too long. */
export function covariances(setting: Setting): Equation[] | undefined {
  const { part, kernel, variables, primed, offsets, quantities, digits } = setting;
  const { functions, rows, weights } = part.covariance.expansion;
  const [numerals, symbols] = [roundedTo(digits), kernel.symbols(offsets, false)];
  const isLone = kernel.atoms.length === 1;
  let size = 0;
  const coefficientOf = ({ coefficient }: (typeof rows)[number][number], names: readonly string[]) => {
    for (const { factors } of coefficient)
      for (const k of factors) size += functions[k].numerator.terms.length;
    return sum(
      coefficient.map(({ count, factors }) =>
        product([`${count}`, ...factors.map((k) => fraction(functions[k], names))]),
      ),
    );
  };

  const equations: Equation[] = [];
  for (const [i, first] of quantities.entries()) {
    for (const second of quantities.slice(i)) {
      const summands: string[] = [];
      for (const a of rows[first.row]) {
        for (const b of rows[second.row].filter(({ latent }) => latent === a.latent)) {
          const derivative = kernel.derivative(a.orders.map((order, axis) => order + b.orders[axis]));
          const sign = b.orders.reduce((p, order) => p * (-1) ** order, 1);
          const { scale, powers, rest } = factored(
            derivative,
            isLone ? symbols.with(-1, "1") : symbols,
            numerals,
          );
          const number = signed(scale.mul(weights[a.latent]).mul(sign), numerals);
          summands.push(
            product([number, coefficientOf(a, variables), coefficientOf(b, primed), ...powers, rest]),
          );
          size += derivative.terms.length;
          if (size > MAX_TERMS) return undefined;
        }
      }
      const modes = part.modes.map(({ field, variance }) => {
        const [here, there] = [field[first.name], field[second.name]];
        size += here.numerator.terms.length + there.numerator.terms.length;
        return product([numerals(rational(variance)), fraction(here, variables), fraction(there, primed)]);
      });
      const pushed = product([sum(summands), isLone ? symbols[symbols.length - 1] : "1"]);
      equations.push([`\\operatorname{cov}(${first.symbol}, {${second.symbol}}')`, sum([pushed, ...modes])]);
    }
  }
  return size > MAX_TERMS ? undefined : equations;
}

/** The posterior means of the modes' weights. */
export function fittedWeights(setting: Setting): Equation[] {
  return setting.part.modes.map(({ coefficient }, i) => [
    `\\operatorname{E}[${weightOf(setting, i)}]`,
    decimal(coefficient, setting.digits),
  ]);
}
