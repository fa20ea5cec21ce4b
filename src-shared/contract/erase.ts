import { z } from "zod";
import { call, InLibrary, Nothing } from "./call.ts";
import { Paths } from "./library.ts";

export const eraseCalls = {
  "files.forget": call({
    summary:
      "Remove files or folders, even ones that have gone, and erase their text from the index and from chats. It fails if a path matches nothing",
    route: "POST /v1/files/forget",
    access: "write",
    input: InLibrary.extend({
      paths: Paths,
      /** Forget the files with the same bytes too, and the backups that saves left. */
      copies: z.boolean().optional(),
    }),
    output: z.object({
      answersChanged: z.number(),
      /** The files with the same bytes, and the backups, that are still in the library. */
      copies: z.array(z.string()),
      /** Those that were forgotten too, as `copies` asked. */
      forgottenCopies: z.array(z.string()),
      /** What still holds the text, and why. It goes by itself once that has passed. */
      unfinished: z.string().optional(),
    }),
  }),
  "files.duplicates": call({
    summary: "List the other files that have the same bytes as some files, or as those in some folders",
    route: "POST /v1/files/duplicates",
    access: "read",
    input: InLibrary.extend({ paths: Paths }),
    output: z.object({ paths: z.array(z.string()) }),
  }),
  "history.clear": call({
    summary: "Erase a library's traces and its answers outside chats, and unless `keepChats` its chats too",
    route: "POST /v1/history/clear",
    access: "write",
    input: InLibrary.extend({ keepChats: z.boolean().optional() }),
    output: Nothing,
  }),
};
