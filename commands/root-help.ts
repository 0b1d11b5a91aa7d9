import { Help } from '@oclif/core';

/** Plain `bb` is `bb browse`, so the top-level help starts with that. */
export class RootHelp extends Help {
  protected override async showRootHelp(): Promise<void> {
    const browse = this.config.findCommand('browse', { must: true });
    this.log(`${this.formatCommand(browse).replace('bb browse ', 'bb ')}\n`);
    this.log(
      this.formatCommands(this.sortedCommands.filter(({ id, aliases }) => !aliases.includes(id))),
    );
  }
}
