import { expect, test } from "vitest";
import { respell } from "../../../src-main/engine/search/respell.ts";

test("hasty spelling is put right, and words are left alone", () => {
  expect(respell("Whats due if we dont pay in FY24")).toBe("What's due if we don't pay in FY24 (fiscal 2024)");
  expect(respell("were its hosts well im Haus")).toBe("were its hosts well im Haus");
});
