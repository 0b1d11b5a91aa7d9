import type { OperandSpec } from '../spec.js';

export const PROMPT: OperandSpec = {
  name: 'prompt',
  summary:
    'The text to show. Colour codes work, unless `$NO_COLOR` is set; other control characters show as text.',
};
