import { fold } from "../../text/words.ts";
import { languageOf } from "../language.ts";

/** Matches the start of any of some folded words. In scripts without spaces they match anywhere. */
function anyOf(starts: string): string {
  const each = starts.trim().split(/\s+/).map(fold);
  return `(?:${each.map((start) => (start.charCodeAt(0) > 0x2e00 ? start : `(?<!\\p{L})${start.replace("$", "(?!\\p{L})")}`)).join("|")})`;
}

/** In English, German, French, Spanish, Italian, Portuguese, Dutch, Polish, Swedish, Turkish, Russian, Arabic, Hindi, Chinese, Japanese and Korean. */
const SOURCE =
  anyOf(`passage source document file excerpt context text article information quelle dokument unterlage datei
  fichier extrait fuente archivo fonte fonti informazion informac arquivo ficheiro bron bestand tekst źródł plik kaynak
  belge dosya källa källor источник документ файл текст информац المصادر المستند الوثائق الملف معلومات स्रोत दस्तावेज़ फ़ाइल
  资料 資料 文件 文档 来源 信息 文書 情報 ファイル 문서 자료 정보`);
const NOT =
  anyOf(`nicht$ kein nichts$ pas$ aucun rien$ no$ ningun nada$ non$ nessun nao$ nenhum niet$ geen$ niets$ nie$ brak$
  inte$ ingen inget yok не$ нет$ ничего لا$ لم$ ليس नहीं 没有 沒有 未 不 无法 ません ない 않 없`);
const SAYS =
  anyOf(`sag erwähn enthalt enthält nenn angabe angegeben genannt steh hervor mention indiqu precis dis dit$ contien
  mencion dice indica especific menzion specific conteng diz conte inform vermeld zeg bevat noem wspomin zawier podaj
  nämn innehåll anger bilgi упомина указ сказа содерж говор сведени تذكر تحتوي يذكر उल्लेख जानकारी 提到 提及 说明 說明 找到 包含
  提供 記載 記述 言及 見つか 언급 나와 포함`);
const IN_ENGLISH = "(?:passages?|sources?|documents?|files?|excerpts?|context|texts?|articles?|information)";
const ENGLISH_ADMISSION = new RegExp(
  [
    "\\b(?:i|we) (?:do not|don['’]t) (?:know|have|see)\\b",
    "\\b(?:i|we) (?:cannot|can['’]t|could not|couldn['’]t|did not|didn['’]t) (?:find|answer|say|tell|determine|provide)\\b",
    "\\b(?:unable|not possible) to (?:answer|determine|provide|find)\\b",
    `\\b${IN_ENGLISH}(?: \\w+){0,2} (?:(?:do|does|did)(?: not|n['’]t) (?:\\w+ly )?(?:say|mention|provide|contain|specify|state|include|give|answer|cover|address)|(?:says?|contains?|gives?|makes?) no(?:thing)?)\\b`,
    `\\b(?:no (?:\\w+ )?(?:information|mention)|not (?:\\w+ly )?(?:mentioned|provided|specified|stated))\\b.{0,120}\\b${IN_ENGLISH}`,
    "\\b(?:is|are|was) not (?:\\w+ly )?(?:mentioned|stated|specified)\\W*$",
    `\\bnone of the (?:\\w+ )?${IN_ENGLISH} (?:say|mention|state|give|contain)`,
  ].join("|"),
  "i",
);
const ADMISSION_PARTS = [SOURCE, NOT, SAYS].map((part) => new RegExp(part, "u"));
const LONGEST_ADMISSION = 200;

const COURTESY =
  /^(?:(?:sure|certainly|of course|okay|yes|no|not (?:quite|exactly)|(?:in)?correct|that['’]s (?:not )?(?:right|correct)|well done|(?:good|great) (?:question|try|luck)|(?:many )?thanks|thank you)\W*$|(?:i )?hope (?:this|that|you)|if you have any (?:\w+ )?questions|(?:please )?let me know|feel free|(?:sure, )?i(?: can|'d be \w+ to) help|here(?: is|'s| are) (?:a|an|the|some|my) (?:\w+ )?(?:summary|answer|overview|steps)|(?:send|tell|give) me\b|(?:i )?look(?:ing)? forward|thank(?:s| you) for|(?:please )?do(?:n['’]t| not) hesitate)/i;
/** The writer speaks of itself, advises, supposes or sets a task. */
const ASIDE = new RegExp(
  `^(?:\\p{L}+, )?(?:${[
    "(?:i|we)(?:['’]d| would)? (?:\\w+ly )?(?:suggest|recommend|advise)\\b",
    "i(?: have|['’]ve| am|['’]m| will|['’]ll) (?:now )?(?:compar|review|read|summari|attach|writ|look|check|list)",
    "you (?:may|might) (?:also )?(?:want|wish|like) to\\b",
    "it(?: is|['’]s| would be| may be| might be) (?:always )?(?:best|wise|advisable|recommended|worth|a good idea) (?:to )?(?:consult|check|ask|seek|confirm|verify|talk|speak|contact)",
    "(?:please |you should |you could )?(?:consult|seek|double-check|check with|ask (?:a|an|your))\\b",
    "(?:imagine|suppose|picture|pretend|think of)\\b",
    "(?:true or false|fill in the blank|name (?:one|two|three|the)|explain|describe|define)\\b",
    "ich (?:empfehle|rate|hoffe)|je (?:vous |te )?(?:recommande|conseille)|j['’]espère|n['’]hésitez|(?:te |le )?(?:recomiendo|sugiero|aconsejo)|espero que|(?:ti |le )?consiglio|recomendo|ik raad|рекомендую|советую|надеюсь|建议",
  ].join("|")})`,
  "iu",
);
const SUBJECT_LINE =
  /^(?:subject|re|to|from|cc|betreff|objet|asunto|oggetto|assunto|onderwerp|temat|тема|主题|件名) ?[:：]/i;
/** Not a link, a box to tick, or a reference. */
const PLACEHOLDER = /\[(?=[^\]]*\p{L}{2})[^[\]\n]{2,40}\](?!\()|\{\{?[\p{L} _]{2,30}\}\}?|_{3,}/gu;
const MOST_WORDS_IN_GREETING = 6;

/** Whether a sentence says that the sources hold no answer. */
export function admitsIgnorance(sentence: string): boolean {
  if (ENGLISH_ADMISSION.test(sentence)) return true;
  if (sentence.length > LONGEST_ADMISSION || /\d/.test(sentence)) return false;
  // English has these two negations too, and its own wordings are above.
  const own = languageOf(sentence) === "English" ? sentence.replace(/\bnon?\b/gi, "") : sentence;
  const folded = own.split(/\s+/).map(fold).join(" ");
  return ADMISSION_PARTS.every((part) => part.test(folded));
}

export function isCourtesy(sentence: string): boolean {
  return COURTESY.test(sentence);
}

/** Whether a sentence can get a fact wrong, but has nothing for a source to bear out. */
export function isAside(sentence: string): boolean {
  return ASIDE.test(sentence) || SUBJECT_LINE.test(sentence);
}

/** A few words that are a line of their own, and no sentence: a signature, in any language. */
export function isBareLine(line: string): boolean {
  return !/\d|[.。]$/.test(line) && line.split(/\s+/).length <= MOST_WORDS_IN_GREETING && line.length <= 50;
}

/** "Dear Ms Reyes," and "Best regards,", in any language. */
export function isGreeting(line: string): boolean {
  return (
    isBareLine(line) &&
    (/[,，、،]$/.test(line) ||
      /^(?:mit )?\p{L}+ gr(?:ü|ue)(?:ß|ss)en?$|^(?:kind|best|warm) (?:regards|wishes)$/iu.test(line))
  );
}

export function withoutPlaceholders(text: string): string {
  return text.replace(PLACEHOLDER, " ");
}
