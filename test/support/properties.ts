import fc from 'fast-check';

/** BB_FUZZ_FACTOR multiplies the number of cases, and BB_FUZZ_SEED picks other ones. */
export const SEED = Number(process.env.BB_FUZZ_SEED ?? 1);
export const FACTOR = Number(process.env.BB_FUZZ_FACTOR ?? 1);

export function holds(t, name, property, runs = 300) {
  return t.resolves(async () => fc.assert(property, { seed: SEED, numRuns: runs * FACTOR }), name);
}

export function sample(arbitrary, count) {
  return fc.sample<any>(arbitrary, { seed: SEED, numRuns: count * FACTOR });
}

/** Strings made of the given pieces. */
export function textOf(pieces, constraints = {}) {
  return fc.array(fc.constantFrom(...pieces), constraints).map((parts) => parts.join(''));
}
