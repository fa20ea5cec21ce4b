import fs from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Handlers } from "../handlers.ts";
import { downloadFile } from "../models/download/download-file.ts";
import type { Services } from "../services.ts";
import { addedLanguages, BUNDLED_LANGUAGE, checkLanguageData, languageFile, languageName } from "./ocr/languages.ts";
import { OFFERED_LANGUAGES } from "./ocr/offered-languages.ts";

const DOWNLOAD_SITE = "https://raw.githubusercontent.com/tesseract-ocr/tessdata_fast/4.1.0";
const MAX_LANGUAGE_BYTES = 200e6;

async function loadLanguage(file: string): Promise<Buffer> {
  let data: Buffer = Buffer.alloc(0);
  try {
    const stats = await fs.stat(file);
    if (stats.isFile() && stats.size <= MAX_LANGUAGE_BYTES) data = await fs.readFile(file);
    const packed = data[0] === 0x1f && data[1] === 0x8b;
    if (packed) data = await promisify(zlib.gunzip)(data, { maxOutputLength: MAX_LANGUAGE_BYTES });
  } catch (cause) {
    throw new FootnoteError("unreadable", `${file} can't be read. Check that it is there, and whole.`, { cause });
  }
  checkLanguageData(data);
  return data;
}

export function ocrHandlers(
  { folders, changes }: Pick<Services, "folders" | "changes">,
  offered: ReadonlyMap<string, string> = OFFERED_LANGUAGES,
): Handlers<"ocr.languages" | "ocr.install" | "ocr.remove"> {
  const installing = new Set<string>();
  return {
    "ocr.languages": () => {
      const installed = new Set([BUNDLED_LANGUAGE, ...addedLanguages(folders.models)]);
      const codes = [...new Set([...offered.keys(), ...installed])];
      const languages = codes.map((code) => ({ code, name: languageName(code), installed: installed.has(code) }));
      return { languages: languages.sort((a, b) => a.name.localeCompare(b.name, "en")) };
    },

    "ocr.install": async ({ code, path: source }, { signal, emit }) => {
      if (code === BUNDLED_LANGUAGE) return {};
      if (!source && !offered.has(code)) {
        throw new FootnoteError(
          "not-found",
          `"${code}" is not among the languages to download. Add it from its .traineddata file.`,
        );
      }
      if (installing.has(code))
        throw new FootnoteError("busy", `${languageName(code)} is being added. Wait for that to end.`);
      const target = languageFile(folders.models, code);
      const unchecked = `${target}.new`;
      installing.add(code);
      try {
        if (!source) {
          const site = (process.env.FOOTNOTE_OCR_MIRROR || DOWNLOAD_SITE).replace(/\/+$/, "");
          const onProgress = (done: number): void =>
            emit({ type: "progress", label: languageName(code), done, total: 0 });
          await downloadFile({
            urls: [`${site}/${code}.traineddata`],
            target: unchecked,
            sha256: offered.get(code),

            signal,
            onProgress,
          });
        }
        const data = await loadLanguage(source ?? unchecked);
        await fs.mkdir(path.dirname(target), { recursive: true });
        await fs.writeFile(unchecked, data);
        await fs.rename(unchecked, target);
      } finally {
        installing.delete(code);
        await fs.rm(unchecked, { force: true });
      }
      changes.announce("models");
      return {};
    },

    "ocr.remove": async ({ code }) => {
      if (code === BUNDLED_LANGUAGE)
        throw new FootnoteError("invalid", "English is part of the app and can't be removed.");
      await fs.rm(languageFile(folders.models, code), { force: true });
      changes.announce("models");
      return {};
    },
  };
}
