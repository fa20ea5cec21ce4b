import { afterAll, expect, test } from "vitest";
import { openEngine } from "../../../src-main/engine/engine.ts";
import { MULTILINGUAL_TEST_MODELS } from "../../support/assets.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { useScriptedModel } from "./support.ts";

const engine = await openEngine({ folders: { home: scratchFolder(), models: MULTILINGUAL_TEST_MODELS }, watch: false });
afterAll(() => engine.close());

test.each([
  [
    "Die Miete ist bis zum 31. März zu zahlen.",
    "Bis zum 31. März muss die Zahlung der Miete erfolgen.",
    "Die Miete ist erst nach dem 31. März zu zahlen.",
  ],
  [
    "Los perros no pueden entrar en el edificio.",
    "El edificio no admite perros.",
    "Los perros pueden entrar en el edificio.",
  ],
  ["Договор подписал Иванов в Казани.", "Иванов подписал договор в Казани.", "Договор подписал Петров в Казани."],
  ["房客可以在公寓里养宠物。", "公寓里允许房客养宠物。", "房客不可以在公寓里养宠物。"],
  [
    "Frau Adler muss 438,20 € nachzahlen.",
    "Ms Adler has to pay an extra €438.20.",
    "Ms Adler gets a refund of €438.20.",
  ],
  [
    "Pets are not allowed in the flat.",
    "Haustiere sind in der Wohnung nicht erlaubt.",
    "Haustiere sind in der Wohnung erlaubt.",
  ],
])("the multilingual checker judges %s", async (source, right, wrong) => {
  const { sentences } = await engine.call("check", { answer: `${right}\n${wrong}`, sources: [source] });
  expect(sentences.map(({ support }) => support)).toEqual(["supported", "unsupported"]);
});

test("a translation of an answer is judged, and keeps its citations", async () => {
  const said = "The kiln is fired every Thursday by Halvard Imsen.";
  await addFiles(engine, { "kiln.txt": said });
  const { script } = await useScriptedModel(engine, said);
  const chatId = (await engine.call("chats.create", {})).id;
  await engine.call("ask", { question: "Who fires the kiln?", chatId });
  script.reply = "Halvard Imsen enciende el horno cada jueves. El horno lo enciende Una Reyes cada jueves.";
  const { sentences, notice } = await engine.call("ask", { question: "translate that to Spanish", chatId });
  expect(sentences).toMatchObject([{ support: "supported", citations: [{ quote: said }] }, { support: "unsupported" }]);
  expect(notice).toBeUndefined();
});
