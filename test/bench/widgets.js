import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import {
  ENV,
  folderOf,
  HOME,
  inOrder,
  inTurn,
  mebibytes,
  randomNames,
  report,
  ROOT,
  SCRATCH,
  Timed,
} from './harness.js';

const FZF = '/usr/share/doc/fzf/examples/key-bindings';
const SHELLS = {
  zsh: {
    rc: '.zshrc',
    command: ['zsh', '-di'],
    setup: `PS1='ready> '; bindkey -e; source ${FZF}.zsh`,
  },
  bash: {
    rc: '.bashrc',
    command: ['bash', '--rcfile', `${HOME}/.bashrc`, '-i'],
    setup: `PS1='ready> '; source ${FZF}.bash`,
  },
  fish: {
    rc: '.config/fish/config.fish',
    command: ['fish', '-i'],
    setup: `function fish_prompt; printf 'ready> '; end; source ${FZF}.fish; fzf_key_bindings`,
  },
};

const atPrompt = (text) => text.trimEnd().endsWith('ready>');

function configure(name, withBb) {
  const { rc, setup } = SHELLS[name];
  for (const folder of ['.config/fish', '.local/share/fish/generated_completions']) {
    fs.mkdirSync(`${HOME}/${folder}`, { recursive: true });
  }
  fs.writeFileSync(
    `${HOME}/${rc}`,
    `${setup}\n${withBb ? `source '${ROOT}/shell/bb.${name}'` : ''}\n`,
  );
}

async function startShell(name, cwd) {
  const shell = new Timed(SHELLS[name].command, cwd, { TMPDIR: SCRATCH });
  return { shell, time: await shell.timeUntil(atPrompt) };
}

async function press(shell, key, isDrawn) {
  await shell.rest();
  shell.type(key);
  const time = await shell.timeUntil(isDrawn);
  await shell.rest();
  shell.type('\x03');
  await shell.timeUntil(atPrompt);
  return time;
}

export async function widget() {
  const { path, top } = folderOf(100);
  for (const name of Object.keys(SHELLS)) {
    configure(name, true);
    const { shell } = await startShell(name, path);
    const medians = await inTurn(
      {
        bb: () => press(shell, '\x0f', inOrder(top)),
        fzf: () => press(shell, '\x14', (text) => text.includes('.txt')),
      },
      31,
    );
    report(`Widget, warm, ${name}`, medians, ['fzf']);
    await shell.close();
  }
}

export async function sourcing() {
  for (const name of Object.keys(SHELLS)) {
    const start = async (withBb) => {
      configure(name, withBb);
      const { shell, time } = await startShell(name, HOME);
      await shell.close();
      return time;
    };
    report(
      `Start of ${name}`,
      await inTurn({ with: () => start(true), without: () => start(false) }, 41),
      ['without'],
    );
  }
}

export async function standby() {
  const { path, top } = folderOf(1_000_000);
  configure('zsh', true);
  const { shell } = await startShell('zsh', path);
  await press(shell, '\x0f', inOrder(top));
  await shell.rest(10_000);
  const pid = Number(fs.readFileSync(`${SCRATCH}/bb-standby-${shell.child.pid}/pid`, 'utf8'));
  const cpuMs = () => Number.parseInt(fs.readFileSync(`/proc/${pid}/schedstat`, 'utf8')) / 1e6;
  const before = cpuMs();
  await shell.rest(10_000);
  const node = spawnSync('node', ['-p', 'process.memoryUsage.rss() / 2 ** 20'], {
    env: ENV,
  }).stdout;
  report(
    'Idle standby after 1,000,000 files',
    { bb: mebibytes(pid, 'VmRSS'), node: Number(node) },
    ['node'],
    'MiB',
  );
  report('Its CPU time in 10 idle seconds', { bb: cpuMs() - before }, []);
  await shell.close();
}

export async function prompts() {
  fs.writeFileSync(`${SCRATCH}/line.cjs`, 'console.log("ready")');
  fs.writeFileSync(`${SCRATCH}/few`, 'a\0b\0');
  const draw = async (script) => {
    const program = new Timed(['sh', '-c', `exec ${script}`], SCRATCH);
    const time = await program.timeUntil((text) => text.includes('ready'));
    await program.close();
    return time;
  };
  for (const script of ['bbask ready', 'bbconfirm ready', 'bbpick ready <few']) {
    const [name] = script.split(' ');
    report(
      `Prompt of ${name}`,
      await inTurn({ [name]: () => draw(script), node: () => draw('node line.cjs') }, 31),
      ['node'],
    );
  }

  fs.writeFileSync(`${SCRATCH}/many`, randomNames(500_000).join('\0'));
  const typeInto = async (script) => {
    const program = new Timed(['sh', '-c', `exec ${script} <many`], SCRATCH);
    await program.timeUntil((text) => text.includes('500000/500000'));
    program.type('t');
    await program.timeUntil((text) => text.includes('> t'));
    program.type('e');
    const time = await program.timeUntil((text) => text.includes('> te'));
    await program.close();
    return time;
  };
  const medians = await inTurn(
    { bbpick: () => typeInto('bbpick'), fzf: () => typeInto('fzf --read0') },
    7,
  );
  report('Key to echo while ranking 500,000 items', medians, ['fzf']);
}
