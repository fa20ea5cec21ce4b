import iconv from "iconv-lite";

/** Files labelled with the first are nearly always written in the second, which adds to it. */
const SUPERSETS: Readonly<Record<string, string>> = {
  "iso-8859-1": "windows-1252",
  latin1: "windows-1252",
  "iso-8859-9": "windows-1254",
  gb2312: "gb18030",
  gbk: "gb18030",
};

export function isKnownEncoding(encoding: string): boolean {
  return iconv.encodingExists(encoding);
}

/** Node's own TextDecoder reads Windows-1252 as Latin-1 in some versions, so it is used only where it must be. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === "iso-2022-jp") return new TextDecoder(encoding).decode(bytes);
  return iconv.decode(bytes, SUPERSETS[encoding] ?? encoding);
}
