import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";

export const BUNDLED_LANGUAGE = "eng";
const EXTENSION = ".traineddata";
/** Where the neural model stands in a language file's table of parts. */
const LSTM_PART = 17;

export function languageName(code: string): string {
  const tag = { chi_sim: "zh-Hans", chi_tra: "zh-Hant" }[code] ?? code;
  if (!/^[a-z]{3}$|^zh-/.test(tag)) return code;
  return new Intl.DisplayNames("en", { type: "language" }).of(tag) ?? code;
}

export function languageFolder(modelFolder: string): string {
  return path.join(modelFolder, "ocr");
}

export function languageFile(modelFolder: string, code: string): string {
  return path.join(languageFolder(modelFolder), code + EXTENSION);
}

export function addedLanguages(modelFolder: string): string[] {
  const folder = languageFolder(modelFolder);
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const codes = names.filter((name) => name.endsWith(EXTENSION)).map((name) => path.basename(name, EXTENSION));
  return codes.filter((code) => code !== BUNDLED_LANGUAGE && /^[a-z_]+$/.test(code)).sort();
}

/** A language file starts with a count of parts and the offset of each. One bad file would stop every scan. */
export function checkLanguageData(data: Buffer): void {
  const parts = data.length > 4 ? data.readInt32LE(0) : 0;
  const hasTable = parts > LSTM_PART && parts < 100 && data.length > 4 + 8 * parts;
  const offsets = hasTable ? Array.from({ length: parts }, (_, part) => Number(data.readBigInt64LE(4 + 8 * part))) : [];
  if ((offsets[LSTM_PART] ?? 0) > 0 && offsets.every((offset) => offset <= data.length)) return;
  throw new FootnoteError(
    "damaged",
    "This is not a whole language file for Tesseract 4 or 5. Get its .traineddata file again.",
  );
}
