/** Each space-separated term must appear in the text, in order but with any gaps. */
export class FuzzyQuery {
  private readonly terms: string[][];
  /** Smart case: a capital letter in the query makes case count. */
  readonly isCaseSensitive: boolean;

  constructor(readonly text: string) {
    this.terms = text
      .split(' ')
      .filter((term) => term !== '')
      .map((term) => [...term]);
    this.isCaseSensitive = text !== text.toLowerCase();
  }

  get isEmpty(): boolean {
    return this.terms.length === 0;
  }

  fold(text: string): string {
    if (this.isCaseSensitive) return text;
    const lowered = text.toLowerCase();
    // Only İ grows when lowered, and positions must stay valid in the original.
    return lowered.length === text.length ? lowered : text.replaceAll('İ', 'i').toLowerCase();
  }

  matches(text: string): boolean {
    const folded = this.fold(text);
    for (let index = 0; index < this.terms.length; index++) {
      if (endOfMatch(folded, this.terms[index]!) < 0) return false;
    }
    return true;
  }

  /** The code units to highlight: each term whole if it appears so, or else packed tightly. */
  positionsIn(text: string): number[] {
    const folded = this.fold(text);
    return this.terms.flatMap((term) => {
      const whole = term.join('');
      const start = folded.indexOf(whole);
      let at = start < 0 ? endOfMatch(folded, term) : start + whole.length;
      if (at < 0) return [];
      return term.toReversed().map((character) => (at = folded.lastIndexOf(character, at - 1)));
    });
  }
}

function endOfMatch(text: string, term: readonly string[]): number {
  let at = 0;
  for (let index = 0; index < term.length; index++) {
    const found = text.indexOf(term[index]!, at);
    if (found < 0) return -1;
    at = found + term[index]!.length;
  }
  return at;
}
