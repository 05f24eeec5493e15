export function totalDegree(exponents: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < exponents.length; i++) sum += exponents[i];
  return sum;
}

export function degrevlex(a: readonly number[], b: readonly number[]): number {
  const difference = totalDegree(a) - totalDegree(b);
  if (difference !== 0) return difference;
  for (let i = a.length - 1; i >= 0; i--) if (a[i] !== b[i]) return b[i] - a[i];
  return 0;
}

export function lex(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}
