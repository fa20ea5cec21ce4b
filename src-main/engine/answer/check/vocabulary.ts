import { stem } from "../../text/stems.ts";
import { fold } from "../../text/words.ts";

function list(text: string): string[] {
  return text.trim().split(/\s+/).map(fold);
}

export function monthKey(month: number): string {
  return `month ${month}`;
}

export function weekdayKey(weekday: number): string {
  return `weekday ${weekday + 1}`;
}

export function timeKey(minutes: number): string {
  return `time ${minutes}`;
}

/** In lower case these are ordinary words. */
export const DATES_IF_CAPITAL: ReadonlySet<string> = new Set(list("may march mar august jan sept mai mei maj maja"));

export const COUNT_WORDS: ReadonlyMap<string, number> = new Map(Object.entries({ twice: 2, dozen: 12 }));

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
