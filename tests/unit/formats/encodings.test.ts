import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeMarkup, decodeText } from "../../../src-main/engine/read/base/decode.ts";
import { read, texts } from "./reading.ts";

const THAI = "สัญญานี้มีผลบังคับใช้ตั้งแต่วันที่หนึ่งมีนาคม";
const SAMPLES = [
  ["windows-1252", "Le café coûte 3 € — c’est très cher pour un élève, même à Noël."],
  ["windows-1252", "name;city\nJosé;Málaga\nZoë Müller;Köln"],
  ["windows-1252", "It costs £5, and it’s “final”."],
  ["windows-1252", "Größe und Gewicht müssen geprüft werden."],
  ["windows-1252", "Blåbærsyltetøy på brødskiva."],
  ["windows-1252", "A reunião não começou às três."],
  ["windows-1252", "café"],
  ["windows-1252", "Store at 25°C, in 5 m² of space."],
  ["windows-1250", "Zamówienie zostało wysłane w środę, dziękujemy za płatność."],
  ["windows-1250", "Příští schůzka se koná ve čtvrtek v Brně."],
  ["windows-1250", "A következő ülés hétfőn lesz, a fűtésről."],
  ["iso-8859-2", "Zamówienie zostało wysłane w środę, są już pieniądze."],
  ["windows-1251", "Договор вступает в силу с первого марта."],
  ["windows-1251", "имя;город\nАнна;Москва\nПётр;Тверь"],
  ["windows-1251", "Угода набирає чинності з першого січня, її підписано."],
  ["koi8-r", "Договор вступает в силу с первого марта."],
  ["cp866", "Договор вступает в силу с первого марта."],
  ["windows-1253", "Η σύμβαση ισχύει από την πρώτη Μαρτίου."],
  ["windows-1254", "Sözleşme mart ayının başında yürürlüğe girer."],
  ["windows-1255", "החוזה נכנס לתוקף בראשון במרץ לאחר החתימה."],
  ["windows-1256", "يدخل العقد حيز التنفيذ في الأول من مارس."],
  ["windows-1257", "Sutartis įsigalioja kovo pirmąją, kai šalys ją pasirašė."],
  ["windows-874", THAI],
  ["macintosh", "Le café coûte très cher pour un élève à Köln."],
  ["cp850", "Größe und Gewicht müssen geprüft werden."],
  ["shift_jis", "契約は三月一日から有効になります。"],
  ["shift_jis", "氏名,住所\n山田太郎,東京都\n佐藤花子,大阪府"],
  ["euc-jp", "契約は三月一日から有効になります。"],
  ["gb18030", "本合同自三月一日起生效，双方各执一份。"],
  ["gb18030", "姓名,城市\n张伟,北京\n王芳,上海"],
  ["big5", "本合約自三月一日起生效，雙方各執一份。"],
  ["euc-kr", "이 계약은 삼월 일일부터 효력이 발생합니다."],
] as const;

test.each(SAMPLES)("a line in %s is recognised: %s", async (encoding, text) => {
  const decoded = await decodeText(iconv.encode(text, encoding));
  expect(decoded.text).toBe(text);
  expect(decoded.warning).toContain("was read as");
});

test.each(["utf-8", "utf-16le", "utf-16be"])("%s reads the same with and without a mark", async (encoding) => {
  for (const [, text] of SAMPLES) {
    for (const addBOM of [true, false]) {
      if (!addBOM && text === THAI) continue;
      expect(await decodeText(iconv.encode(`${text}\r\n`, encoding, { addBOM }))).toEqual({ text: `${text}\r\n` });
    }
  }
});

test("accents that first appear late in a long file decide its encoding", async () => {
  const text = `${"plain line\n".repeat(20_000)}Договор вступает в силу с первого марта.`;
  expect((await decodeText(iconv.encode(text, "windows-1251"))).text).toBe(text);
});

test("UTF-16 that has no mark and is not recognised is refused, and not garbled", async () => {
  await expect(read("a.txt", iconv.encode(`${THAI}\r\n`, "utf-16le"))).rejects.toMatchObject({ code: "damaged" });
});

test("UTF-8 that is cut inside a letter is still UTF-8, and one with a stray byte has a warning", async () => {
  const bytes = Buffer.from("Grüße aus Köln, Zoë");
  expect((await decodeText(bytes.subarray(0, -1))).text).toBe("Grüße aus Köln, Zo\ufffd");
  expect((await decodeText(Buffer.concat([bytes, Buffer.of(0xff)]))).warning).toContain("save it as UTF-8");
});

test.each(["La barca è pronta.", "Le bateau est à quai."])(
  "one accent is too few to tell by, and the user is warned: %s",
  async (text) => {
    expect((await decodeText(iconv.encode(text, "windows-1252"))).warning).toContain("If letters look wrong");
  },
);

test("ISO-2022-JP is not taken for ASCII", async () => {
  expect((await decodeText(Buffer.from("\x1b$B7@Ls$O;07n0lF|\x1b(B"))).text).toBe("契約は三月一日");
});

test("markup is read as it declares, unless its bytes prove otherwise", async () => {
  const page = (charset: string) => `<meta charset="${charset}"><p>Łódź`;
  expect(await decodeMarkup(iconv.encode(page("iso-8859-2"), "iso-8859-2"))).toEqual({ text: page("iso-8859-2") });
  expect(await decodeMarkup(Buffer.from(page("iso-8859-2")))).toEqual({ text: page("iso-8859-2") });
});

test("a guessed encoding is reported with the document", async () => {
  const document = await read("note.txt", iconv.encode("Le café est très bon.", "windows-1252"));
  expect(texts(document)).toEqual(["Le café est très bon."]);
  expect(document.warnings).toEqual([expect.stringContaining("windows-1252")]);
});
