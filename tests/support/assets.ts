import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What `npm test` fetches, once. */
export const CACHE = path.join(ROOT, ".cache");
export const TEST_GGUF = path.join(CACHE, "SmolLM2-135M-Instruct.Q4_1.gguf");
export const TEST_MODELS = path.join(CACHE, "models");
/** Apart, so that the other tests run with what ships. */
export const MULTILINGUAL_TEST_MODELS = path.join(CACHE, "multilingual-models");
export const TEST_OCR = path.join(CACHE, "ocr");
export const REPACKED_ELECTRON = path.join(CACHE, "electron", "electron");
export const TEST_SPEECH_MODEL = "whisper-tiny";
