import type { Word } from "./words.ts";

const ENGLISH = new Set(
  "the of and to is that for with are this be by from or what which how who when does did have has you it not".split(
    " ",
  ),
);

/** The commonest words of other languages in the Latin script, less those that are English words too. */
const OTHER = new Set(
  `der das und ist von den mit nicht ein eine im dem des zu auf fur wurde wie welche wer el la los las de del que en
  por una para es se cual como le les et est une du dans pour qui il di che della sono da em um uma nao het een van
  zijn och att ar og er ikke ve bir bu ile icin olarak ne hangi nedir nie sie na jest ja yang dan cua va`.split(/\s+/),
);

/** A guess from script and function words. Lists of names or figures, which show no language, count as English. */
export function looksEnglish(words: readonly Pick<Word, "text">[]): boolean {
  let english = 0;
  let other = 0;
  for (const { text } of words) {
    if (ENGLISH.has(text)) english++;
    else if (OTHER.has(text)) other++;
    // One such letter is a symbol, as in "μg".
    else if (text.charCodeAt(0) >= 0x370 && text.charCodeAt(1) >= 0x370) other += Math.ceil(text.length / 6);
  }
  return other <= english || other < words.length / 25;
}

/** For each language, small words that few of the others have. */
const TELLTALES: Record<string, string> = {
  German: "der und ist nicht mit den eine fur von wurde",
  French: "les et est une du dans pour qui pas sur",
  Spanish: "el los las del por una es como y fue",
  Italian: "il di che della sono per gli nel delle",
  Portuguese: "da em um uma nao dos pelo foi os",
  Dutch: "het een van zijn niet voor wordt naar",
  Swedish: "och att ar inte av till som",
  Danish: "og er ikke af til som",
  Polish: "sie na jest nie z przez oraz",
  Turkish: "ve bir bu ile icin olarak",
  Indonesian: "yang dan dengan untuk dari",
  Vietnamese: "cua va nhung cac trong",
  Russian: "и в не на что был это",
  Ukrainian: "і та що це від був",
};
const BY_SCRIPT: Record<string, RegExp> = {
  Japanese: /[\p{Script=Hiragana}\p{Script=Katakana}]/u,
  Korean: /\p{Script=Hangul}/u,
  Chinese: /\p{Script=Han}/u,
  Thai: /\p{Script=Thai}/u,
  Greek: /\p{Script=Greek}/u,
  Arabic: /\p{Script=Arabic}/u,
  Hebrew: /\p{Script=Hebrew}/u,
  Hindi: /\p{Script=Devanagari}/u,
};
const TELLTALE_SETS = Object.entries(TELLTALES).map(([name, own]) => ({ name, own: new Set(own.split(" ")) }));

/** The English name of the language of some folded words, where they are not English and show which it is. */
export function nameLanguage(folded: readonly string[]): string | undefined {
  const script = Object.entries(BY_SCRIPT).find(
    ([, letter]) => folded.filter((word) => letter.test(word)).length > folded.length / 8,
  );
  const counts = TELLTALE_SETS.map(({ name, own }) => ({ name, count: folded.filter((word) => own.has(word)).length }));
  return script?.[0] ?? counts.filter(({ count }) => count > 1).sort((a, b) => b.count - a.count)[0]?.name;
}
