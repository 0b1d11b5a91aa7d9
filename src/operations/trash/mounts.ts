import fs from 'node:fs';
import { decode } from '../../base/bytes.js';

export interface Mount {
  top: string;
  /** False for the kernel's own, and for one that a look would mount. */
  holdsFiles: boolean;
}

const NO_FILES =
  /^(?:autofs|binfmt_misc|bpf|cgroup2?|devpts|fusectl|mqueue|nsfs|proc|pstore|squashfs|(?:config|debug|efivar|security|sys|trace)fs)$/;

/** Empty where there is no /proc. */
export function readMounts(): Mount[] {
  try {
    const lines = decode(fs.readFileSync('/proc/self/mounts')).trimEnd().split('\n');
    return lines.map((line) => {
      const [, top = '', type = ''] = line.split(' ');
      return {
        top: top.replace(/\\([0-7]{3})/g, (_, code: string) =>
          String.fromCharCode(parseInt(code, 8)),
        ),
        holdsFiles: !NO_FILES.test(type),
      };
    });
  } catch {
    return [];
  }
}
