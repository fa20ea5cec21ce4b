// Indexes a folder while it makes chats, and tells its parent of each thing that it has finished.
import { setTimeout as sleep } from "node:timers/promises";
import { openTestEngine } from "../../support/engine.ts";

export interface Finished {
  chats: number;
  documents: number;
  embedded: number;
}

export interface Report {
  /** 0 scanning, 1 reading, 2 some files are in, 3 all are read, 4 some are embedded, 5 tidying, 6 closing. */
  stage: number;
  finished: Finished;
}

const [home, folder = ""] = process.argv.slice(2);
const engine = await openTestEngine({ home });
await engine.call("sources.add", { path: folder });
for (let chats = 1, idle = false; !idle; chats++) {
  await engine.call("chats.create", { title: `Chat ${chats}` });
  const status = await engine.call("status", {});
  const { waiting, documents, passages, embedded } = status;
  const isRead = documents > 0 && waiting === 0;
  idle = status.idle;
  const reached = [
    true,
    waiting > 0,
    documents > 0,
    isRead,
    isRead && embedded > 0,
    isRead && embedded === passages,
    idle,
  ];
  process.send?.({ stage: reached.lastIndexOf(true), finished: { chats, documents, embedded } } satisfies Report);
  await sleep(20);
}
await engine.close();
process.disconnect?.();
