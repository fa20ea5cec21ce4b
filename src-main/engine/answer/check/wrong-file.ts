import { contradiction, type Fault } from "./fault.ts";
import { areParallel } from "./figures/rivals.ts";
import { type Candidate, isFact, type Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, type Token } from "./tokens.ts";

function wordingOf({ tokens }: Candidate): Set<string> {
  return new Set(tokens.filter((token) => hasMeaning(token) && !isFact(token)).map(({ key }) => key));
}

/** Says so where a claim names one file, and says of it what a like sentence of another file says. */
export function findWrongFile({ content, candidates }: Match, index: SourceIndex): Fault | undefined {
  const isIn = (file: string, { key }: Token): boolean =>
    index.holders(key).some((id) => index.fileOf(index.sentences[id] ?? { source: -1 }) === file) ||
    candidates.some((each) => index.fileOf(each) === file && index.contextHas(each, key));
  const facts = content.filter(isFact);
  const names = content.filter(
    ({ kind, key }) =>
      kind === "name" ||
      (kind === "opener" && (index.hasAsName(key) || candidates.some((each) => index.contextHas(each, key)))),
  );
  for (const taken of candidates) {
    for (const meant of candidates) {
      const [from, of] = [index.fileOf(taken), index.fileOf(meant)];
      const fact = from !== of && facts.find((each) => taken.keys.has(each.key) && !isIn(of, each));
      const subject = fact && names.find((each) => each !== fact && isIn(of, each) && !isIn(from, each));
      if (!fact || !subject || !areParallel(wordingOf(taken), wordingOf(meant))) continue;
      const isNew = ({ key }: Token): boolean => !taken.keys.has(key) && !content.some((own) => own.key === key);
      const stated = meant.tokens.find((token) => token.kind === fact.kind && isNew(token));
      // A comparison names both files, or gives both facts.
      const namesBoth = names.some(
        (each) => each !== fact && !taken.keys.has(each.key) && isIn(from, each) && !isIn(of, each),
      );
      const givesBoth = facts.some((each) => each !== subject && meant.keys.has(each.key) && !taken.keys.has(each.key));
      const isCompeting = index.contextHas(meant, subject.key) || index.sources.every(({ file }) => file === undefined);
      if (stated && isCompeting && !namesBoth && !givesBoth)
        return contradiction(
          `“${fact.shown}” is from another file. For “${subject.shown}”, the source has “${stated.shown}”.`,
          meant,
          taken,
        );
    }
  }
  return undefined;
}
