import type { Commands } from "../command.ts";

export const commands: Commands = {
  pause: {
    summary: "Pause indexing",
    async run({ library, terminal, open }) {
      terminal.result(await (await open()).call("indexing.pause", { library, paused: true }), "Indexing is paused.");
    },
  },
  resume: {
    summary: "Resume indexing",
    async run({ library, terminal, open }) {
      terminal.result(await (await open()).call("indexing.pause", { library, paused: false }), "Indexing may go on.");
    },
  },
};
