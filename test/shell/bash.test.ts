import t from 'tap';
import { widgetSuite } from '../support/widget-suite.js';

for (const keymap of ['emacs', 'vi']) {
  t.test(keymap, async (t) => widgetSuite(t, 'bash', { keymap, standby: 'off' }));
}
