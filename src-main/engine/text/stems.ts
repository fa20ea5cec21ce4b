import { stem as englishStem } from "porter2";

/** Light stemmers. The script picks one, so a query and a passage agree without knowing their language. */
const AFFIXES: { script: RegExp; prefix?: RegExp; suffix: RegExp }[] = [
  {
    script: /^[\u0400-\u04ff]/,
    suffix:
      /(?<=.{3})(?:иями|ями|ами|ого|его|ому|ему|ыми|ими|ция|ии|ия|ие|ию|[оеыи][ием]|[аяыи]х|[ая]м|[ое]в|ая|яя|ую|юю|ью|[аеиоуыьюя])$/,
  },
  {
    script: /^[\u0600-\u06ff]/,
    prefix: /^(?:[وف]?[بك]?ال|و?لل|و(?=.{3}))(?=.{2})/,
    suffix: /(?<=.{3})(?:ها|هم|ان|ات|ون|ين|يه|ه|ي|ا)$/,
  },
  { script: /^[\u0900-\u097f]/, suffix: /(?<=.{2})(?:ियों|ियां|ियाँ|ाओं|ाएं|ों|ें|ीं|ा|ी|े|ो|ि)$/ },
];

/** Takes a folded word, as `words` gives it. */
export function stem(word: string): string {
  if (word.charCodeAt(0) < 0x250) return englishStem(word);
  const affixes = AFFIXES.find(({ script }) => script.test(word));
  if (!affixes) return word;
  return (affixes.prefix ? word.replace(affixes.prefix, "") : word).replace(affixes.suffix, "");
}
