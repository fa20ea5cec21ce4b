import type { Canvas } from "@napi-rs/canvas";
import type { LetterRun } from "../../../../src-shared/contract/documents.ts";
import type { Document, PageBox } from "../../../../src-shared/document.ts";

export interface ReadOptions {
  password?: string;
  /** Run OCR on images and on pages without text. Otherwise they are listed in `Document.awaitingOcr`. */
  ocr: boolean;
  /** The model folder, which holds the OCR languages that the user has added. */
  modelFolder: string;
  /** Called as the reading advances, so that a long file is not taken for a hang. */
  onProgress?: () => void;
}

/** A file's content, from the disk or from inside another file. */
export interface Content {
  bytes: Uint8Array;
  /** The file's name, without its folder. */
  name: string;
}

/** What a reader is handed. It reads the files inside its own through `readMember`, so it knows no other reader. */
export interface ReadContext extends ReadOptions {
  readMember(content: Content): Promise<Document>;
}

/** A file in an archive or a portfolio. */
export interface Member {
  /** Its path inside, with forward slashes. */
  name: string;
  bytes: number;
  /** In milliseconds, where the container says. */
  modified?: number;
  load(): Promise<Uint8Array> | Uint8Array;
}

/** A container's own text, with the files that it holds. */
export interface Container extends Document {
  members?: Member[];
}

/** A file whose pages can be drawn. */
export interface Pages {
  count: number;
  draw(page: number, width: number): Promise<Canvas>;
  letters?(page: number): Promise<LetterRun[]>;
  close?(): Promise<void>;
}

export interface PageImage {
  dataUrl: string;
  width: number;
  height: number;
}

/** A file on the disk, or with `member` one that lies inside it. */
export interface Location {
  path: string;
  /** With forward slashes, through any containers on the way. */
  member?: string;
}

export interface DrawRequest extends Location {
  page: number;
  /** In pixels. */
  width: number;
  /** Only this part of the page. */
  box?: PageBox;
  password?: string;
}

export interface Decoded {
  text: string;
  /** Set where the encoding had to be guessed, or some bytes made no sense. */
  warning?: string;
}
