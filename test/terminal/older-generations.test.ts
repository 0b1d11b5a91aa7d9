import t from 'tap';
import { browse } from '../support/pty.js';
import { Sandbox, until } from '../support/sandbox.js';

const BINDINGS = `
Section: Old
1: # Prompts
    ask name 'Name: ' fallback
    ask1 key 'Key: '
    choice=$(printf 'one\\ntwo\\n' | pick 'Which: ')
    confirm
    pause
    spin sh -c 'until [ -e ../go ]; do sleep 0.05; done; exit 7' || status=$?
    echo "$name $key $choice $status $BBCURSOR $BB_DEPTH $BBDOTFILES" >../answers
2: # Commands
    true
    bb +..:1 +select: "$BBCURSOR"
    printf '+move:0\\0' >>"$BBCMD"
3: # Nested
    command bb '+bind:x:echo $BBDEPTH >../depth; bbcmd quit' +key:x
    bb -d +quit >../nested
`;

t.test('the functions, variables, commands and files of older versions', async (t) => {
  const box = new Sandbox(t, ['.a', 'b']);
  box.configure('bindings.bb', BINDINGS);
  box.configure('bbstartup.sh', 'false; bb +dotfiles:1; type ask >/dev/null && bb +goto:b');
  const bb = await browse(box, 'bb -s');
  await bb.cursorOn('b');
  bb.type('1', '!\r', 'k', 'tw\r', 'y', ' ');
  await bb.sees(/^[|/\\-]$/m);
  box.write('../go');
  t.equal(await until(() => box.read('../answers')), `fallback! k two 7 ${box.path('b')} 1 1\n`);
  bb.type('2');
  await bb.cursorOn('../');
  bb.type('3');
  t.equal(await until(() => box.read('../nested')), `${box.tree}/\n`);
  t.equal(box.read('../depth'), '2\n');
  bb.type('q');
  t.strictSame(await bb.result(), { status: 0, stdout: `${box.path('b')}\n`, restored: true });
});
