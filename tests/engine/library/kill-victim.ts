// Indexes a folder while it makes chats, and tells its parent of each thing that it has finished.
import { setTimeout as sleep } from "node:timers/promises";
import { openTestEngine } from "../../support/engine.ts";

export interface Finished {
  chats: number;
  documents: number;
  embedded: number;
}

const [home, folder = ""] = process.argv.slice(2);
const engine = await openTestEngine({ home });
await engine.call("sources.add", { path: folder });
for (let chats = 1, idle = false; !idle; chats++) {
  await engine.call("chats.create", { title: `Chat ${chats}` });
  const status = await engine.call("status", {});
  process.send?.({ chats, documents: status.documents, embedded: status.embedded } satisfies Finished);
  idle = status.idle;
  await sleep(20);
}
await engine.close();
process.disconnect?.();
