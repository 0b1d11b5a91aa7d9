import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Keeps a layer from importing anything that `regex` matches. */
const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const TOWARD_THE_ENGINE = 'Imports point toward the engine; see docs/architecture.md.';

export default typescript.config(
  { ignores: ['dist', '.tap'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'commands/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      'no-console': 'error',
    },
  },
  forbid(['src/engine/**'], '^(?!\\./)', 'The engine imports only itself.'),
  {
    files: ['src/engine/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require'] },
  },
  forbid(
    ['src/{files,system,terminal,bytecode}/**'],
    '/(ui|scripts|git|preview|finding|operations|prompts|app|widget|cli)/',
    TOWARD_THE_ENGINE,
  ),
  forbid(
    ['src/{ui,scripts,git,preview,finding}/**'],
    '/(operations|prompts|app|widget|cli)/',
    TOWARD_THE_ENGINE,
  ),
  {
    files: ['test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', 'no-control-regex': 'off' },
  },
);
