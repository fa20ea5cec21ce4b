import chardet from "chardet";
import iconv from "iconv-lite";
import type { Decoded } from "./types.ts";

const SAMPLE_BYTES = 32 * 1024;
/** Files labelled with the first are nearly always written in the second, which adds to it. */
const SUPERSETS: Readonly<Record<string, string>> = {
  "iso-8859-1": "windows-1252",
  latin1: "windows-1252",
  "iso-8859-9": "windows-1254",
  gb2312: "gb18030",
  gbk: "gb18030",
};
const MULTI_BYTE = ["shift_jis", "gb18030", "big5", "euc-jp", "euc-kr"];
/** In the order that settles a tie. */
const SINGLE_BYTE = [
  ...[1252, 1250, 1251, 1254, 1253, 1257, 1255, 1256, 874].map((page) => `windows-${page}`),
  ...["iso-8859-2", "koi8-r", "macintosh", "cp850", "cp866", "iso-8859-5", "iso-8859-7"],
];
/** The letters beyond ASCII that each language or script uses often. A right decoding keeps to one of these. */
const ALPHABETS = [
  ...["àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñüºª", "áàâãçéêíóôõúºª", "àèéìòùíïóúç", "åäöé", "æøåé", "áðéíóúýþæö"],
  ...["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıöşüâ"],
  ...["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "а-яёіїєґўђјљњћџ", "ά-ώ", "א-ת", "ء-ْپچژگکی", "ก-๛"],
].map((letters) => new RegExp(`[${letters}]`, "gu"));
/** Inside words only: alone, the Italian "è" would pass for the Russian "и". */
const COMMON_LETTERS = /ı|(?<=\P{ASCII})[оеаинтсрαοιετσνηיוהלארתמاليمونرتانรอกเงม่้]/gu;
const PUNCTUATION = /[\u00a0‘’‚“”„«»–—…•€£¥§°©®™±×½¼¾²³µ·¿¡№،؛؟]/g;
/** What a wrong code page leaves: a capital or a sign inside a word, two scripts in one, a run of accents. */
const GARBLE =
  /\p{Ll}(?=[^\P{Lu}A-Z])|[^\P{Ll}a-zß](?=\p{Lu})|\p{L}[^\p{L}\p{M}\p{ASCII}\u00a0’–—…·]\p{L}|[a-zA-Z][\u0370-\u0e7f]|[\u0370-\u0e7f][a-zA-Z]|[À-ž]{4}|[ךםןףץς]\p{L}|[\ufffd\u0080-\u009f]/gu;

export function isKnownEncoding(encoding: string): boolean {
  return iconv.encodingExists(encoding);
}

/** Node's own TextDecoder reads Windows-1252 as Latin-1 in some versions, so it is used only where it must be. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === "iso-2022-jp") return new TextDecoder(encoding).decode(bytes);
  return iconv.decode(bytes, SUPERSETS[encoding] ?? encoding);
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** The lines that tell encodings apart, since a long file may be ASCII for most of its length. */
function tellingSample(bytes: Buffer): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  for (let at = 0; at < bytes.length && size < SAMPLE_BYTES; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    const lineEnd = bytes.subarray(at, at + SAMPLE_BYTES).indexOf(0x0a);
    const piece = bytes.subarray(Math.max(0, at - 1), at + (lineEnd < 0 ? SAMPLE_BYTES : lineEnd + 1));
    pieces.push(piece);
    size += piece.length;
    at += piece.length - 2 + Number(at === 0);
  }
  return Buffer.concat(pieces);
}

/** Near 1 where the characters beyond ASCII read as one language. */
function plausibility(text: string): number {
  const lower = text.replaceAll("İ", "ı").toLowerCase();
  const letters = Math.max(...ALPHABETS.map((alphabet) => count(lower, alphabet)));
  const good = letters + count(text, PUNCTUATION) + 0.2 * count(text, COMMON_LETTERS);
  return (good - 1.5 * count(text, GARBLE)) / Math.max(1, count(text, /\P{ASCII}/gu));
}

/** On the same scale, for Chinese, Japanese and Korean: whole characters, in runs, and few of them rare. */
function multiBytePlausibility(text: string, confidence: number): number {
  const inRuns = text.match(/[\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e“”‘’…—·]{2,}/g)?.join("").length ?? 0;
  const share = (inRuns - 20 * count(text.slice(0, -2), /\ufffd/g)) / Math.max(1, count(text, /\P{ASCII}/gu));
  return share * (0.9 + confidence / 200);
}

/** chardet's statistics need a few hundred letters. On a price list with three accents, spelling decides. */
function guessEncoding(sample: Buffer): string {
  const matches = chardet.analyse(sample).map(({ name, confidence }) => {
    const label = name.toLowerCase();
    return { encoding: SUPERSETS[label] ?? label, confidence };
  });
  let best = { encoding: "windows-1252", score: Number.NEGATIVE_INFINITY };
  for (const [rank, encoding] of [...SINGLE_BYTE, ...MULTI_BYTE].entries()) {
    const text = decodeAs(sample, encoding);
    const confidence = matches.find((match) => match.encoding === encoding)?.confidence ?? 0;
    const score = MULTI_BYTE.includes(encoding)
      ? multiBytePlausibility(text, confidence)
      : plausibility(text) + (sample.length > 500 ? confidence / 2000 : 0) - rank * 0.003;
    if (score > best.score) best = { encoding, score };
  }
  return best.encoding;
}

/** Text that is neither valid UTF-8 nor UTF-16. */
export function decodeLegacy(bytes: Buffer, declared?: string): Decoded {
  if (bytes.includes("\x1b$B")) return { text: decodeAs(bytes, "iso-2022-jp") };
  const label = declared?.toLowerCase();
  if (label && !/^(utf|ucs|unicode|(us-)?ascii)/.test(label) && isKnownEncoding(label)) {
    const text = decodeAs(bytes, label);
    if (!text.includes("\ufffd")) return { text };
  }
  const sample = tellingSample(bytes);
  const asUtf8 = sample.toString();
  if (count(asUtf8, /\ufffd/g) * 2 <= count(asUtf8, /\P{ASCII}/gu)) {
    const warning = "Some bytes are not valid UTF-8 and show as \ufffd. Save the file again as UTF-8 to mend them.";
    return { text: decodeAs(bytes, "utf-8"), warning };
  }
  const encoding = guessEncoding(sample);
  const warning = `The file doesn't name its encoding, and was read as ${encoding}. If letters look wrong, save it as UTF-8.`;
  return { text: decodeAs(bytes, encoding), warning };
}
