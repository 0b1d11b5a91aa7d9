import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { parentOf } from '../engine/paths.js';
import { nativePath } from '../files/bytes.js';
import { dataHomeOf, type Environment } from '../system/launch.js';

interface Entry {
  prompt: string;
  text: string;
}

const LONGEST_KEPT = 4096;
const TRIM_AT_BYTES = 1 << 20;

function parseEntry(line: string): Entry[] {
  try {
    const entry = JSON.parse(line.trim()) as Partial<Entry>;
    return typeof entry.text === 'string' ? [entry as Entry] : [];
  } catch {
    return [];
  }
}

/** Earlier answers to `bbask`: one JSON object a line, oldest first. */
export class AnswerHistory {
  private readonly file: string;

  constructor(
    env: Environment,
    private readonly prompt: string,
  ) {
    this.file = `${dataHomeOf(env)}/bb/history.jsonl`;
  }

  /** Newest first, with the answers to this same prompt ahead of the rest. */
  load(): string[] {
    try {
      const entries = readFileSync(nativePath(this.file), 'utf8')
        .split('\n')
        .flatMap(parseEntry)
        .reverse();
      const own = entries.filter(({ prompt }) => prompt === this.prompt);
      return [...new Set([...own, ...entries].map(({ text }) => text))];
    } catch {
      return [];
    }
  }

  /** As in a shell, an answer that starts with a space is not kept. */
  add(text: string): void {
    if (text === '' || text.startsWith(' ') || text.length > LONGEST_KEPT) return;
    const file = nativePath(this.file);
    try {
      mkdirSync(nativePath(parentOf(this.file)), { recursive: true });
      appendFileSync(file, `${JSON.stringify({ prompt: this.prompt, text })}\n`, { mode: 0o600 });
      if (statSync(file).size < TRIM_AT_BYTES) return;
      const all = readFileSync(file);
      const draft = nativePath(`${this.file}.${process.pid}`);
      writeFileSync(draft, all.subarray(all.indexOf('\n', all.length >> 1) + 1), { mode: 0o600 });
      renameSync(draft, file);
    } catch {
      // A read-only home must not cost the answer.
    }
  }
}
