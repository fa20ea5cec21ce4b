import { expect, test } from "vitest";
import { localeTables } from "../../../scripts/locale-words/tables.ts";
import * as generated from "../../../src-main/engine/text/facts/locale-words.ts";

test("the generated words are what their script gives", () => {
  expect({ ...generated }).toEqual(localeTables());
});
