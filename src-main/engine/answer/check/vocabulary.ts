import { stem } from "../../text/stems.ts";
import { fold } from "../../text/words.ts";

function list(text: string): string[] {
  return text.trim().split(/\s+/).map(fold);
}

/** From each word of a line to the line's name. */
function byLine(lines: string[], name: (index: number) => string): Map<string, string> {
  return new Map(lines.flatMap((line, index) => list(line).map((word) => [word, name(index)])));
}

export function monthKey(month: number): string {
  return `month ${month}`;
}

/** Months and weekdays, in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian. */
export const DATE_WORDS: ReadonlyMap<string, string> = new Map([
  ...byLine(
    [
      "january jan januar janvier enero gennaio janeiro januari январь января январе",
      "february feb februar février febrero febbraio fevereiro februari февраль февраля феврале",
      "march mar märz mars marzo março maart март марта марте",
      "april apr avril abril aprile апрель апреля апреле",
      "may mai mayo maggio maio mei май мая мае",
      "june jun juni juin junio giugno junho июнь июня июне",
      "july jul juli juillet julio luglio julho июль июля июле",
      "august aug août agosto август августа августе",
      "september sep sept septembre septiembre settembre setembro сентябрь сентября сентябре",
      "october oct oktober octobre octubre ottobre outubro октябрь октября октябре",
      "november nov novembre noviembre novembro ноябрь ноября ноябре",
      "december dec dezember décembre diciembre dicembre dezembro декабрь декабря декабре",
    ],
    (index) => monthKey(index + 1),
  ),
  ...byLine(
    [
      "monday montag lundi lunes lunedì maandag понедельник",
      "tuesday dienstag mardi martes martedì dinsdag вторник",
      "wednesday mittwoch mercredi miércoles mercoledì woensdag",
      "thursday donnerstag jeudi jueves giovedì donderdag четверг",
      "friday freitag vendredi viernes venerdì vrijdag пятница пятницу",
      "saturday samstag samedi sábado sabato zaterdag суббота субботу",
      "sunday sonntag dimanche domingo domenica zondag воскресенье",
    ],
    (index) => `weekday ${index + 1}`,
  ),
]);

/** In lower case these are ordinary words. */
export const DATES_IF_CAPITAL: ReadonlySet<string> = new Set(list("may march mar august jan sept mai mei"));

export const NUMBER_WORDS: ReadonlyMap<string, string> = new Map([
  ...byLine(
    `zero, one first, two second twice, three third, four fourth, five fifth, six sixth, seven seventh, eight eighth,
    nine ninth, ten tenth, eleven eleventh, twelve twelfth dozen, thirteen thirteenth, fourteen fourteenth,
    fifteen fifteenth, sixteen sixteenth, seventeen seventeenth, eighteen eighteenth, nineteen nineteenth`.split(","),
    String,
  ),
  ...byLine("twenty twentieth, thirty, forty, fifty, sixty, seventy, eighty, ninety, hundred".split(","), (index) =>
    String(index * 10 + 20),
  ),
]);

/** These count as often as they order or point ("one of them", "first, wash it"), so a source need not have them. */
export const LOOSE_NUMBERS: ReadonlySet<string> = new Set(list("one first second third two twice hundred dozen"));

export const SCALES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    thousand: 1e3,
    k: 1e3,
    million: 1e6,
    m: 1e6,
    mn: 1e6,
    billion: 1e9,
    bn: 1e9,
    b: 1e9,
    trillion: 1e12,
  }),
);

/** The words that a symbol stands for. */
export const SYMBOLS: readonly [RegExp, string][] = [
  [/%/, stem("percent")],
  [/\$/, stem("dollars")],
  [/€/, stem("euros")],
  [/£/, stem("pounds")],
  [/°/, stem("degrees")],
  [/(?:[°\d]|degrees) ?F\b/, stem("fahrenheit")],
  [/(?:[°\d]|degrees) ?C\b/, stem("celsius")],
];

export const APPROXIMATELY: ReadonlySet<string> = new Set(
  list("about around approximately roughly nearly almost over under than some"),
);

/** Beyond those that search knows. */
export const MORE_NEGATIONS: ReadonlySet<string> = new Set(
  list(
    "keinen keiner keinem keines niemals ohne pas aucun aucune sans não niet geen nooit inte ikke değil ни без никогда δεν لا لم لن ليس नहीं không",
  ),
);
export const UNSPACED_NEGATION = /^(?:[不没沒未無无]|ない|せん|なか|않다|않는|없다|ไม่)$/;

/** Stems of words that deny without a "not": "refused to pay" bears out "did not pay". */
export const DENIALS: ReadonlySet<string> = new Set(
  list(`refuse deny fail lack unable avoid prevent prohibit forbid forbidden ban decline reject exclude except unless
    stop cease absence absent free unknown unclear unlikely impossible little few rarely hardly only instead rather
    unaware until yet non against refrain`).map(stem),
);

/** Stems of words that join sentences or speak of the sources. They carry no fact. */
export const FILLERS: ReadonlySet<string> = new Set(
  list(`according additionally addition furthermore moreover however therefore thus hence overall finally lastly meanwhile
    although though despite based given provided passage source document article text context excerpt mention state
    say said describe discuss explain note suggest indicate report highlight summary summarize answer question include
    following example specifically various several other well yes just like etc due through during within up out all
    now still currently`).map(stem),
);

/** Stems of words that any paraphrase brings along. A source's lack of one says nothing. */
export const LIGHT_WORDS: ReadonlySet<string> = new Set(
  list(`before after over under until once again against around away upon towards throughout amid between among
    make made take took taken give gave get got put set let use need help lead led become became come came go went gone
    involve allow ensure continue remain appear seem consider face find found show known refer relate express believe
    argue claim emphasize conclude author information detail instruction guidance recommend
    way thing part process method step situation issue incident event type kind factor number amount individual people
    more most many much own certain different similar further main general typical usual often especially potential
    possible significant important necessary able one`).map(stem),
);

/** Stems of words with which a writer weighs and links facts. They add none. */
export const COMMENT_WORDS: ReadonlySet<string> = new Set(
  list(`crucial essential key major notable vital relevant appropriate proper specific particular numerous effective
    role play focus trend aspect topic point approach concern raise challenge pose caution criticize acknowledge regard
    ultimately directly instead altogether simply quite barely basically essentially generally mean cover news recent`).map(
    stem,
  ),
);
