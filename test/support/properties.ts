import fc from 'fast-check';

/** BB_FUZZ_FACTOR multiplies the number of cases, and BB_FUZZ_SEED picks other ones. */
export const SEED = Number(process.env.BB_FUZZ_SEED ?? 1);
export const FACTOR = Number(process.env.BB_FUZZ_FACTOR ?? 1);

/** With BB_FUZZ_SECONDS, each property gets that long instead of a number of cases. */
const SECONDS = Number(process.env.BB_FUZZ_SECONDS ?? 0);

export function holds(t, name, property, runs = 300) {
  const limit = SECONDS
    ? { numRuns: Infinity, interruptAfterTimeLimit: SECONDS * 1000 }
    : { numRuns: runs * FACTOR };
  return t.resolves(async () => {
    const details = await fc.check(property, { seed: SEED, ...limit });
    if (SECONDS) t.comment(`${details.numRuns} cases: ${name}`);
    if (details.failed)
      throw new Error(await fc.asyncDefaultReportMessage(details), {
        cause: details.errorInstance,
      });
  }, name);
}

export function sample(arbitrary, count) {
  return fc.sample<any>(arbitrary, { seed: SEED, numRuns: count * FACTOR });
}

/** Strings made of the given pieces. */
export function textOf(pieces, constraints = {}) {
  return fc.array(fc.constantFrom(...pieces), constraints).map((parts) => parts.join(''));
}
