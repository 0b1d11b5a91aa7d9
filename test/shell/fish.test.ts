import t from 'tap';
import { SETUPS, widgetSuite } from '../support/widget-suite.js';

for (const { keymap, standby } of SETUPS) {
  t.test(`${keymap}, BB_STANDBY=${standby}`, async (t) =>
    widgetSuite(t, 'fish', { keymap, standby }),
  );
}
