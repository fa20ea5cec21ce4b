import { onTestFinished } from "vitest";
import type { Engine } from "../../../src-main/engine/engine.ts";
import { openTestEngine } from "../../support/engine.ts";

/** An engine that is closed when the test ends, if the test has not closed it. */
export async function engineFor(options?: Parameters<typeof openTestEngine>[0]) {
  const engine = await openTestEngine(options);
  onTestFinished(engine.close);
  return engine;
}

export async function chatWith(engine: Engine, ...questions: string[]) {
  const { id } = await engine.call("chats.create", {});
  const answers = [];
  for (const question of questions) answers.push(await engine.call("ask", { chatId: id, question }));
  return { id, answers, exchanges: async () => (await engine.call("chats.get", { id })).exchanges };
}
