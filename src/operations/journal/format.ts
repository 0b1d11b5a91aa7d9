import { UserError } from '../../base/errors.js';
import type { Outline } from '../copy/comparison.js';
import type { TrashStep } from '../trash/items.js';

/** docs/file-operations.md describes it. Every later release must still read format 1. */
export const FORMAT = 1;

export type Verb = 'copy' | 'move' | 'rename' | 'trash';

export interface Header {
  format: number;
  verb: Verb;
  time: number;
  /** The folder in which copies are put together. */
  folder?: string | undefined;
}

export interface CopyStep extends Outline {
  step: 'copy';
  from: string;
  to: string;
}

export interface MoveStep {
  step: 'move';
  from: string;
  to: string;
}

export type Step = CopyStep | MoveStep | TrashStep;

export interface Contents {
  /** None if bb was killed before it wrote one. */
  header: Header | undefined;
  steps: Step[];
  /** The offset after each whole line. */
  ends: number[];
}

const NEWLINE = 10;

const isPath = (value: unknown): boolean => typeof value === 'string' && value.startsWith('/');

function isHeader({ format, verb, time, folder }: Header): boolean {
  return format === FORMAT && typeof verb === 'string' && time >= 0 && isPath(folder ?? '/');
}

function isStep(step: Step): boolean {
  if (!isPath(step.from) || !isPath(step.to)) return false;
  if (step.step === 'copy') return [step.items, step.bytes, step.newest].every(Number.isFinite);
  return step.step === 'move' || (step.step === 'trash' && isPath(step.info ?? '/'));
}

/** JSON writes a lone surrogate as an escape, so a name that is not UTF-8 survives. */
export function formatLine(record: Header | Step): Buffer {
  return Buffer.from(`${JSON.stringify(record)}\n`);
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/** A last line with no newline was cut short, so its step was never taken. */
export function parseEntry(bytes: Buffer, path: string): Contents {
  const records: unknown[] = [];
  const ends: number[] = [];
  for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
    records.push(parseLine(bytes.toString('utf8', start, end)));
    ends.push(end + 1);
  }
  const [header, steps] = [records[0] as Header | undefined, records.slice(1) as Step[]];
  if (header && header.format > FORMAT) throw new UserError(`${path} was written by a newer bb`);
  if (header && !(isHeader(header) && steps.every(isStep)))
    throw new UserError(`${path} is damaged`);
  return { header, steps, ends };
}
