import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../support/folders.ts";
import type { EmbedderSpec, RerankerSpec } from "./types.ts";

export const DEFAULT_EMBEDDER = "all-minilm-l6-v2";
export const MULTILINGUAL_EMBEDDER = "multilingual-minilm-l12-v2";
export const DEFAULT_SPEECH_MODEL = "whisper-base";
export const DEFAULT_RERANKER = "ms-marco-minilm-l6-v2";
export const DEFAULT_CHECKER = "deberta-v3-base-nli";
export const MULTILINGUAL_CHECKER = "mdeberta-v3-base-nli";

/** A checker is downloaded as `original`, and converted. Give `graph` a new name with any change to `convert/`. */
export const CHECKER_FILES = { original: "model.safetensors", graph: "onnx/model_int8.onnx" } as const;

export const OCR_MODEL = "pp-ocrv6-small";
/** The settings are downloaded first, and some copies of the model need none. */
export const OCR_FILES = {
  settings: "inference.yml",
  detector: "PP-OCRv6_det_small.onnx",
  recogniser: "PP-OCRv6_rec_small.onnx",
} as const;

/** Native libraries open these files, and cannot see into a packaged app's archive. */
const BUNDLED_FOLDER = path.join(PACKAGE_ROOT.replace(/\.asar(?=[\\/]|$)/, ".asar.unpacked"), "models", "bundled");

export interface ModelFile {
  /** Inside the repository, and inside the model's folder. */
  path: string;
  bytes?: number;
  /** Without it, the file is checked against the hash that the hub announces. */
  sha256?: string;
  /** Where it lies on the hub, if not at `path` in its model's repository. */
  source?: { repo: string; revision: string; path: string };
}

interface Entry {
  id: string;
  name: string;
  description: string;
  licence: string;
  /** It ships with the app. */
  bundled?: boolean;
  repo: string;
  revision: string;
  /** Of all its files; approximate where they have no size of their own. */
  bytes: number;
  files: ModelFile[];
  /** The least memory, as computers are sold, that runs it beside the app. */
  memoryGb: number;
}

export interface ChatEntry extends Entry {
  role: "chat";
  /** It is recommended from this much memory, or this much GPU memory, until a larger model is. */
  recommend?: { memoryGb?: number; gpuGb?: number };
}

interface OnnxEntry extends Entry {
  multilingual: boolean;
  /** The longest input, with the model's own marks. */
  maxTokens: number;
}

export interface EmbedderEntry extends OnnxEntry, Pick<EmbedderSpec, "dimensions" | "similarity"> {
  role: "embedder";
  /** The mean of the tokens, the first token, or the graph's own `sentence_embedding`. */
  pooling: "mean" | "first" | "model";
  queryPrefix?: string;
  passagePrefix?: string;
}

export interface RerankerEntry extends OnnxEntry, Pick<RerankerSpec, "score"> {
  role: "reranker";
}

/** An entailment model: DeBERTa v3, with the labels entailment, neutral and contradiction, in that order. */
export interface CheckerEntry extends OnnxEntry {
  role: "checker";
  /** What it takes on the disk, once it is converted. */
  convertedBytes: number;
}

export interface SpeechEntry extends Entry {
  role: "speech";
  multilingual: boolean;
  /** The seconds that a second of speech takes on one slow core. */
  pace: number;
}

/** It ships with the app where the build could fetch it, and is a download otherwise. */
export interface OcrEntry extends Entry {
  role: "ocr";
  multilingual: boolean;
}

export type CatalogueEntry = ChatEntry | EmbedderEntry | RerankerEntry | CheckerEntry | SpeechEntry | OcrEntry;

export function readCatalogue(): CatalogueEntry[] {
  return JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, "models", "catalogue.json"), "utf8"));
}

export function bundledFolder(entry: CatalogueEntry): string {
  return path.join(BUNDLED_FOLDER, entry.id);
}

/** Where a model lies that is no download, and so is not the user's to remove. */
export function suppliedFolder(entry: CatalogueEntry): string | undefined {
  const bundled = bundledFolder(entry);
  if (entry.role !== "ocr") return entry.bundled ? bundled : undefined;
  if (process.env.FOOTNOTE_OCR) return path.resolve(process.env.FOOTNOTE_OCR);
  return isInstalled(entry, bundled) ? bundled : undefined;
}

export function modelFolder(entry: CatalogueEntry, downloads: string): string {
  return suppliedFolder(entry) ?? path.join(downloads, entry.id);
}

/** The folder of the model that reads scans, unless there is none. */
export function ocrFolder(downloads: string): string | undefined {
  const entry = readCatalogue().find(({ id }) => id === OCR_MODEL);
  const folder = path.join(downloads, OCR_MODEL);
  return entry && (suppliedFolder(entry) ?? (isInstalled(entry, folder) ? folder : undefined));
}

/** A file gets its name only once it has been checked, so being there is enough. */
export function isInstalled(entry: CatalogueEntry, folder: string): boolean {
  if (entry.role === "checker") return fs.existsSync(path.join(folder, CHECKER_FILES.graph));
  if (entry.role === "ocr")
    return [OCR_FILES.detector, OCR_FILES.recogniser].every((file) => fs.existsSync(path.join(folder, file)));
  return entry.files.every((file) => fs.existsSync(path.join(folder, file.path)));
}
