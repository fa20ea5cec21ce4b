import { createHash } from "node:crypto";
import { createCanvas } from "@napi-rs/canvas";
import { drawPdfPage } from "../../src-main/engine/read/formats/pdf/draw-pdf-page.ts";
import { openPdf } from "../../src-main/engine/read/formats/pdf/open-pdf.ts";

/** Text on a Letter page. `x` and `y` are points from the top left corner to the start of the baseline. */
export interface PdfText {
  text: string;
  x: number;
  y: number;
  size?: number;
  /** `mapped` gives each entry of `PdfOptions.glyphs` a code of its own: "A" for the first, and so on. */
  font?: "plain" | "bold" | "japanese" | "vertical" | "mapped";
  /** Degrees clockwise. */
  angle?: number;
  /** PDF operators that set its colour or its way of painting, such as `1 g` for white. */
  state?: string;
}

export interface PdfPage {
  texts?: PdfText[];
  rotate?: number;
  /** PDF operators, for what is painted before the texts and after them. See `rectangle`. */
  under?: string[];
  over?: string[];
  /** The entries of each annotation's dictionary. */
  annotations?: string[];
  /** A JPEG that fills the page, or the left, top, width and height that `at` gives. */
  picture?: { jpeg: Uint8Array; width: number; height: number; at?: number[] };
  /** `true` and `false` are check boxes. */
  fields?: { value: string | boolean; x: number; y: number }[];
}

export interface PdfOptions {
  title?: string;
  /** With "", anyone can open the file, but it is encrypted under an owner's password. */
  password?: string;
  glyphs?: string[];
  attachments?: Record<string, Uint8Array>;
  isPortfolio?: boolean;
}

const PADDING = Buffer.from("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a", "hex");
const FILE_ID = Buffer.alloc(16, 7);
const NO_PERMISSIONS = -64;

const md5 = (...parts: Uint8Array[]): Buffer => createHash("md5").update(Buffer.concat(parts)).digest();
const utf16 = (text: string): string => Buffer.from(text, "utf16le").swap16().toString("hex");
const padded = (password: string): Buffer => Buffer.concat([Buffer.from(password, "latin1"), PADDING], 32);

function rc4(key: Buffer, data: Uint8Array): Buffer {
  const state = Buffer.from(Array.from({ length: 256 }, (_, index) => index));
  const at = (index: number): number => state.readUInt8(index & 255);
  const swap = (i: number, j: number): void => {
    [state[i & 255], state[j & 255]] = [at(j), at(i)];
  };
  let j = 0;
  for (let i = 0; i < 256; i++) {
    j += at(i) + key.readUInt8(i % key.length);
    swap(i, j);
  }
  j = 0;
  return Buffer.from(
    Array.from(data, (byte, index) => {
      j += at(index + 1);
      swap(index + 1, j);
      return byte ^ at(at(index + 1) + at(j));
    }),
  );
}

/** The standard security handler at revision 2. */
function encryption(password: string): { dictionary: string; seal(object: number, data: Uint8Array): Buffer } {
  const owner = rc4(md5(padded("owner")).subarray(0, 5), padded(password));
  const key = md5(padded(password), owner, new Uint8Array(Int32Array.of(NO_PERMISSIONS).buffer), FILE_ID).subarray(
    0,
    5,
  );
  const hashes = `/O<${owner.toString("hex")}>/U<${rc4(key, PADDING).toString("hex")}>`;
  return {
    dictionary: `/Encrypt<</Filter/Standard/V 1/R 2/P ${NO_PERMISSIONS}${hashes}>>`,
    seal: (object, data) => rc4(md5(key, Uint8Array.of(object, object >> 8, 0, 0, 0)).subarray(0, 10), data),
  };
}

function drawText({ text, x, y, size = 11, font = "plain", angle = 0, state = "" }: PdfText): string {
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180).toFixed(4), Math.sin((angle * Math.PI) / 180)];
  const winAnsi = text.replaceAll("•", "\x95").replaceAll("—", "\x97").replaceAll("€", "\x80");
  const codes =
    font === "japanese" || font === "vertical" ? utf16(text) : Buffer.from(winAnsi, "latin1").toString("hex");
  return `q ${state} BT/${font} ${size} Tf ${cos} ${(-sin).toFixed(4)} ${sin.toFixed(4)} ${cos} ${x} ${792 - y} Tm<${codes}>Tj ET Q`;
}

function drawField({ value, x, y }: NonNullable<PdfPage["fields"]>[number], index: number): string {
  const kind =
    typeof value === "string"
      ? `/FT/Tx/DA(/plain 11 Tf)/V<feff${utf16(value)}>`
      : `/FT/Btn/V/${value ? "Yes" : "Off"}/AP<</N<</Yes 1/Off 1>>>>`;
  const right = x + (typeof value === "string" ? 200 : 10);
  return `<</Type/Annot/Subtype/Widget/T(field${index})/Rect[${x} ${788 - y} ${right} ${803 - y}]${kind}>>`;
}

/** A filled rectangle. A thin one is a rule. */
export function rectangle(x: number, y: number, width: number, height: number, colour = "0 g"): string {
  return `q ${colour} ${x} ${792 - y - height} ${width} ${height} re f Q`;
}

/** The rules of a table, along these edges of its columns and rows. */
export function ruling(xs: number[], ys: number[]): string[] {
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  return [...xs.map((x) => rectangle(x, top, 0.5, height)), ...ys.map((y) => rectangle(left, y, width, 0.5))];
}

/** Lines one under another. */
export function textLines(lines: readonly string[], from: Partial<PdfText> = {}): PdfText[] {
  const { x = 72, y = 130, size = 11 } = from;
  return lines.map((text, index) => ({ ...from, text, x, y: y + index * size * 1.25 }));
}

function toPage(page: string | PdfPage): PdfPage {
  if (typeof page !== "string") return page;
  return { texts: textLines(page.split("\n").flatMap((line) => line.match(/\S.{0,84}(?= |$)|\S+/g) ?? [""])) };
}

/** A page given as a string is wrapped into lines. An empty line in it parts two paragraphs. */
export function makePdf(
  pages: readonly (string | PdfPage)[],
  { title, password, glyphs = [], attachments = {}, isPortfolio }: PdfOptions = {},
): Buffer {
  const lock = password === undefined ? undefined : encryption(password);
  const objects: string[] = ["<</Type/Catalog/Pages 2 0 R>>", ""];
  const add = (body: string): string => `${objects.push(body)} 0 R`;
  const addStream = (data: Uint8Array, dictionary = ""): string => {
    const sealed = lock?.seal(objects.length + 1, data) ?? Buffer.from(data);
    return add(`<<${dictionary}/Length ${data.length}>>stream\n${sealed.toString("latin1")}\nendstream`);
  };
  const latin = (name: string, more = ""): string =>
    add(`<</Type/Font/Subtype/Type1/BaseFont/${name}/Encoding/WinAnsiEncoding${more}>>`);
  const japanese = (encoding: string): string =>
    add(
      `<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/${encoding}/DescendantFonts[<</Type/Font/Subtype/CIDFontType0` +
        "/BaseFont/HeiseiMin-W3/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>" +
        "/FontDescriptor<</Type/FontDescriptor/FontName/HeiseiMin-W3/Flags 6>>>>]>>",
    );
  const mapping = glyphs.map((glyph, index) => `<${(65 + index).toString(16)}><${utf16(glyph)}>`).join("");
  const toUnicode = `begincmap 1 begincodespacerange<00><ff>endcodespacerange ${glyphs.length} beginbfchar${mapping}endbfchar endcmap`;
  const fonts = add(
    `<</plain ${latin("Helvetica")}/bold ${latin("Helvetica-Bold")}/mapped ${latin("Courier", `/ToUnicode ${addStream(Buffer.from(toUnicode))}`)}` +
      `/japanese ${japanese("UniJIS-UCS2-H")}/vertical ${japanese("UniJIS-UCS2-V")}>>`,
  );
  const kids = pages
    .map(toPage)
    .map(({ texts = [], rotate = 0, picture, fields = [], under = [], over = [], annotations = [] }) => {
      const image =
        picture &&
        addStream(
          picture.jpeg,
          `/Subtype/Image/Width ${picture.width}/Height ${picture.height}/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode`,
        );
      const [x = 0, y = 0, width = 612, height = 792] = picture?.at ?? [];
      const placed = image ? `q ${width} 0 0 ${height} ${x} ${792 - y - height} cm/scan Do Q` : "";
      const drawing = [placed, ...under, ...texts.map(drawText), ...over].join("\n");
      const notes = [...fields.map(drawField), ...annotations.map((entries) => `<</Type/Annot${entries}>>`)];
      return add(
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Rotate ${rotate}/Contents ${addStream(Buffer.from(drawing))}` +
          `/Resources<</Font ${fonts}/XObject<<${image ? `/scan ${image}` : ""}>>>>/Annots[${notes.map(add).join(" ")}]>>`,
      );
    });
  objects[1] = `<</Type/Pages/Count ${kids.length}/Kids[${kids.join(" ")}]>>`;
  const attached = Object.entries(attachments).map(
    ([name, bytes]) => `(${name})<</Type/Filespec/F(${name})/EF<</F ${addStream(bytes)}>>>>`,
  );
  if (attached.length > 0)
    objects[0] = `<</Type/Catalog/Pages 2 0 R/Names<</EmbeddedFiles<</Names[${attached.join(" ")}]>>>>${isPortfolio ? "/Collection<</View/D>>" : ""}>>`;
  const info = title ? `/Info ${add(`<</Title<feff${utf16(title)}>>>`)}` : "";

  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, body] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${body}\nendobj\n`;
  }
  const id = `<${FILE_ID.toString("hex")}>`;
  const trailer = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R/ID[${id}${id}]${info}${lock?.dictionary ?? ""}>>`;
  return Buffer.from(`${file}${table}${trailer}\nstartxref\n${file.length}\n%%EOF\n`, "latin1");
}

export interface Scan {
  png: Buffer;
  jpeg: Buffer;
  rgba: Buffer;
  width: number;
  height: number;
}

/** A picture of a page, turned clockwise. For a scanned PDF: `makePdf([{ picture: await makeScan("…") }])`. */
export async function makeScan(page: string | PdfPage, { degrees = 0, width = 1275 } = {}): Promise<Scan> {
  const pdf = await openPdf(makePdf([page]), "drawing");
  const drawn = await drawPdfPage(await pdf.getPage(1), width);
  await pdf.loadingTask.destroy();
  const sideways = Math.round(degrees / 90) % 2 !== 0;
  const canvas = sideways ? createCanvas(drawn.height, drawn.width) : createCanvas(drawn.width, drawn.height);
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate((degrees * Math.PI) / 180);
  context.drawImage(drawn, -drawn.width / 2, -drawn.height / 2);
  const [png, jpeg] = [canvas.toBuffer("image/png"), canvas.toBuffer("image/jpeg", 85)];
  return { png, jpeg, rgba: Buffer.from(canvas.data()), width: canvas.width, height: canvas.height };
}
