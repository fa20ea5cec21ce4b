import { z } from "zod";
import { call, InLibrary, Nothing } from "./call.ts";
import { Paths } from "./library.ts";

export const eraseCalls = {
  "files.forget": call({
    summary: "Remove files or folders, even ones that have gone, and erase their text from the index and from chats",
    route: "POST /v1/files/forget",
    access: "write",
    input: InLibrary.extend({ paths: Paths }),
    output: z.object({ answersChanged: z.number() }),
  }),
  "history.clear": call({
    summary: "Erase a library's traces and its answers outside chats, and unless `keepChats` its chats too",
    route: "POST /v1/history/clear",
    access: "write",
    input: InLibrary.extend({ keepChats: z.boolean().optional() }),
    output: Nothing,
  }),
};
