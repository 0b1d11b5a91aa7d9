// What the first part of a bundle leaves to the rest, along with all that only these import.
const inSource = (names) => names.split(/\s+/).map((name) => `src/${name}.ts`);

export const LATE_MODULES = {
  /** Whatever the first frame does without. */
  browser: inSource(`app/headless cli/specs/run cli/specs/init widget/init
    app/default-keys app/filter-prompt app/foreground app/key-handler
    app/reception app/script-service channel/channel
    engine/binding engine/fuzzy engine/query-terms engine/query-text
    engine/query-score prompts/stray-key terminal/framer
    finding/background finding/recent-folders git/marks git/status
    scripts/bindings-file scripts/script-file scripts/text-doubts system/spawn
    terminal/key-decoder ui/help-view ui/prompt-panel`),
  /** Whatever a copy, a move or the extraction of a tar does without, if it asks nothing. */
  operations:
    inSource(`archiving/pack archiving/unpacker archives/seven-zip operations/undo operations/redo
    operations/rename/rename operations/trash-contents operations/trash-and-delete
    operations/request/confirmation
    prompts/on-terminal prompts/question terminal/tty terminal/surface ui/theme
    tasks/commands/clipboard tasks/commands/tasks
    tasks/commands/yank-and-paste ui/line ui/prompt terminal/abilities
    operations/trash/items files/mounts operations/copy/flushing
    operations/journal/seals operations/transfer/links tasks/background/weight
    tasks/wording system/fifo`),
};
