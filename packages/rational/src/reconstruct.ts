/** Rational reconstruction (Wang 1981; von zur Gathen and Gerhard, Modern Computer Algebra, §5.10). */

function reconstruct(residue: bigint, modulus: bigint, bound: bigint): [bigint, bigint] {
  let [r, nextR, t, nextT] = [modulus, residue, 0n, 1n];
  while (nextR > bound) {
    const q = r / nextR;
    [r, nextR, t, nextT] = [nextR, r - q * nextR, nextT, t - q * nextT];
  }
  return nextT < 0n ? [-nextR, -nextT] : [nextR, nextT];
}

/**
 * Small integers proportional to the residues, or undefined if the modulus is too small to tell.
 * Entries of a row share most of their denominator, so few of them need the Euclidean algorithm.
 */
export function reconstructRow(residues: readonly bigint[], modulus: bigint): bigint[] | undefined {
  const bound = 1n << BigInt(Math.floor((modulus.toString(2).length - 2) / 2));
  const scaled = (residue: bigint, factor: bigint) => {
    const value = (residue * factor) % modulus;
    return modulus - value <= bound ? value - modulus : value;
  };
  let denominator = 1n;
  for (const residue of residues) {
    const value = scaled(residue, denominator);
    if (value > bound) denominator *= reconstruct(value, modulus, bound)[1];
    if (denominator > bound) return undefined;
  }
  return residues.map((residue) => scaled(residue, denominator));
}
