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

export interface PageImage {
  dataUrl: string;
  width: number;
  height: number;
}

export interface ReadRequest extends Omit<ReadOptions, "onProgress"> {
  path: string;
}

export interface DrawRequest {
  path: string;
  page: number;
  /** In pixels. */
  width: number;
  password?: string;
}
