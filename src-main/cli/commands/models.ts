import path from "node:path";
import type { Progress } from "../../../src-shared/contract/call.ts";
import type { ModelInfo } from "../../../src-shared/contract/models.ts";
import type { Commands } from "../command.ts";
import { describeProgress, size, table } from "../format.ts";

function describeState({ active, installed, recommended, fits }: ModelInfo): string {
  if (installed) return active ? "in use" : "installed";
  if (!fits) return "too large for this machine";
  return recommended ? "recommended" : "";
}

export const commands: Commands = {
  "models list": {
    summary: "List the models that are installed or can be downloaded",
    async run({ terminal, open }) {
      const reply = await (await open()).call("models.list", {});
      const rows = reply.models.map((model) => [model.id, model.role, size(model.bytes), describeState(model)]);
      terminal.result(reply, table(rows));
    },
  },
  "models download": {
    summary: "Download a model, or resume its download",
    args: "<id>",
    async run({ args: [id = ""], terminal, open }) {
      const onEvent = (progress: Progress): void => terminal.progress(describeProgress(progress));
      const model = await (await open()).call("models.download", { id }, { onEvent });
      terminal.result(model, `${model.name} is ${describeState(model)}.`);
    },
  },
  "models import": {
    summary: "Make a GGUF file the chat model. It is used where it lies",
    args: "<file.gguf>",
    async run({ args: [file = ""], terminal, open }) {
      const model = await (await open()).call("models.import", { path: path.resolve(file) });
      terminal.result(model, `${model.name} is now the chat model.`);
    },
  },
  "models use": {
    summary: "Use an installed chat model or reranker. With `none`, answers are quotes",
    args: "<id>",
    async run({ args: [id = ""], terminal, open }) {
      const runtime = await (await open()).call("models.use", { id: id === "none" ? null : id });
      terminal.result(runtime, id === "none" ? "Answers will quote your files." : `${id} is in use.`);
    },
  },
  "models remove": {
    summary: "Delete a downloaded model, or forget an imported one",
    args: "<id>",
    async run({ args: [id = ""], terminal, open }) {
      terminal.result(await (await open()).call("models.remove", { id }), `Removed ${id}.`);
    },
  },
};
