// Loaded with `node -r`. It interferes with bb from outside, as $MEDDLE says:
//   killAt, countTo  SIGKILL at that point before or after a change to the disk; save their number
//   holdUntil        copy half of a large file, and the rest once this file exists
//   platform         pretend to be another system
//   interject        [call, pattern, script]: run the script before the first such call on a path,
//                    or with `after ` in front of the call, after it
/* eslint-disable @typescript-eslint/no-require-imports */
const fs = require('node:fs');

const { killAt, countTo, holdUntil, platform, interject } = JSON.parse(process.env.MEDDLE);
const real = { ...fs };
const CHANGES =
  'open write writeFile ftruncate mkdir rename link symlink unlink rmdir chmod fchmod close';

let points = 0;
function pass() {
  if (++points === killAt) process.kill(process.pid, 'SIGKILL');
}

for (const name of [...CHANGES.split(' ').map((each) => `${each}Sync`), 'copyFile', 'fsync']) {
  fs[name] = (...args) => {
    // Nothing before the journal's folder is made can matter.
    if (points === 0 && /^(open|close)/.test(name) && !String(args[0]).endsWith('.jsonl'))
      return real[name](...args);
    pass();
    const result = real[name](...args);
    pass();
    return result;
  };
}

if (countTo) process.on('exit', () => real.writeFileSync(countTo, String(points)));
if (platform) {
  const [{ dlopen }, actual] = [process, process.platform];
  process.dlopen = (module, path) => dlopen(module, path.replaceAll(platform, actual));
  Object.defineProperty(process, 'platform', { value: platform });
}

if (interject) {
  const [when, pattern, script] = interject;
  const name = when.replace('after ', '');
  const isAfter = name !== when;
  const call = fs[name];
  let isDone = false;
  fs[name] = (...args) => {
    if (isDone || !new RegExp(pattern).test(String(args[0]))) return call(...args);
    isDone = true;
    const result = isAfter ? call(...args) : undefined;
    require('node:child_process').execSync(script);
    return isAfter ? result : call(...args);
  };
}

if (holdUntil) {
  fs.copyFile = (from, to, _, done) => {
    const bytes = real.readFileSync(from);
    real.writeFileSync(to, bytes.subarray(0, bytes.length / 2));
    const timer = setInterval(() => {
      if (!real.existsSync(holdUntil)) return;
      clearInterval(timer);
      real.writeFileSync(to, bytes);
      done(null);
    }, 5);
  };
}
