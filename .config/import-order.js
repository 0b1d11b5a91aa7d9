// An ESLint rule that keeps the folders in layers, so that no two can import each other.
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Each folder may import those before it. docs/architecture.md says what they are for. */
const FOLDERS = [
  'src/base',
  'src/engine',
  'src/system',
  'src/files',
  'src/bytecode',
  'src/encodings',
  'src/archives',
  'src/terminal',
  'src/ui',
  'src/cli',
  'src/cli/specs',
  'src/scripts',
  'src/git',
  'src/pictures',
  'src/preview',
  'src/prompts',
  'src/spinner',
  'src/library',
  'src/finding',
  'src/tasks',
  'src/operations/disk',
  'src/operations/request',
  'src/operations/copy',
  'src/operations/trash',
  'src/operations/journal',
  'src/tasks/background',
  'src/operations/transfer',
  'src/tasks/commands',
  'src/operations/rename',
  'src/archiving',
  'src/operations',
  'src/channel',
  'src/app',
  'src/widget',
  'src/doctor',
  'commands',
  'src/manual',
  'src/entries',
  'src',
];

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const folderOf = (file) => relative(ROOT, dirname(file));

export const importOrder = {
  create(context) {
    const own = folderOf(context.filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const other = folderOf(resolve(dirname(context.filename), source.value));
      if (FOLDERS.indexOf(other) > FOLDERS.indexOf(own))
        context.report({ node: source, message: `${own} may not import ${other}.` });
    };
    if (!FOLDERS.includes(own)) {
      const message = `Give ${own} its place in .config/import-order.js.`;
      return { Program: (node) => context.report({ node, message }) };
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
