import fc from "fast-check";
import { expect, test } from "vitest";
import { looksEnglish } from "../../../src-main/engine/text/language.ts";
import { termSpans, terms } from "../../../src-main/engine/text/terms.ts";
import { words } from "../../../src-main/engine/text/words.ts";

test.each([
  ["the policies", "policy"],
  ["Acme’s", "ACME"],
  ["Café Straße", "cafe strasse"],
  ["1,200.50", "1200.50"],
  ["ＡＢＣ", "abc"],
  ["XK-42", "xk42"],
  ["doesn't", "not"],
  ["книгами", "книга"],
  ["والكِتاب", "كتاب"],
])("%s matches %s", (one, other) => {
  expect(terms(one)).toEqual(terms(other));
});

test.each([
  ["東京都に住む", "東京"],
  ["北京是中国的首都", "首都"],
  ["ประเทศไทยมีเมืองหลวง", "เมืองหลวง"],
  ["서울에서", "서울"],
  ["a non-disclosure clause", "nondisclosure"],
  ["in FY2015", "2015"],
  ["ERR_CONN_RESET", "reset"],
])("%s holds %s", (text, query) => {
  expect(terms(query)).not.toEqual([]);
  expect(terms(text)).toEqual(expect.arrayContaining(terms(query)));
});

test("negations are terms", () => {
  expect(terms("it is not without a fee")).toEqual(["not", "without", "fee"]);
});

test("a term has no space in it and lies inside its text", () => {
  fc.assert(
    fc.property(
      fc.string({
        unit: fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), fc.constantFrom("a", "-", "1", "ﷺ", "中")),
      }),
      (text) => {
        for (const term of termSpans(text)) {
          expect(term.text).toMatch(/^\S+$/);
          expect(term.start < term.end && term.end <= text.length).toBe(true);
        }
      },
    ),
  );
});

test.each([
  ["What is the notice period?", true],
  ["invoice 2291", true],
  ["The α and β subunits bind", true],
  ["Wie lang ist die Frist?", false],
  ["¿Cuál es el plazo?", false],
  ["通知期是多久", false],
])("English or not: %s", (text, english) => {
  expect(looksEnglish(words(text))).toBe(english);
});
