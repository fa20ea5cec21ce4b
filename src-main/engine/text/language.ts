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
    else if (text.charCodeAt(0) >= 0x370 && text.length > 1) other += Math.ceil(text.length / 6);
  }
  return other <= english || other < words.length / 25;
}
