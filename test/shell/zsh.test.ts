import t from 'tap';
import { widgetSuite } from '../support/widget-suite.js';

for (const keymap of ['emacs', 'vi']) {
  for (const standby of ['off', '']) {
    t.test(`${keymap}, BB_STANDBY=${standby}`, async (t) =>
      widgetSuite(t, 'zsh', { keymap, standby }),
    );
  }
}
