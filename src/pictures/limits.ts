/** docs/pictures.md states these. */
export const MOST_BYTES = 128 << 20;
export const MOST_PIXELS = 120e6;
export const MOST_MS = 10_000;
export const CACHE_BYTES = 32 << 20;
