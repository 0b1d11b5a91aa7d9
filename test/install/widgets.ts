// The widget's tests in one keymap, for .ci/elsewhere. $BB_TEST_WIDGETS lists SHELL:STANDBY pairs.
import t from 'tap';
import { widgetSuite } from '../support/widget-suite.js';

for (const pair of process.env.BB_TEST_WIDGETS!.split(' ')) {
  const [shell, standby] = pair.split(':');
  t.test(pair, async (t) => widgetSuite(t, shell, { keymap: 'emacs', standby }));
}
