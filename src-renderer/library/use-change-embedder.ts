import type { ModelInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { formatBytes } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";

/** Moves the open library to another search model, once the user knows what that takes. */
export function useChangeEmbedder(): (model: ModelInfo) => Promise<void> {
  const { library } = useWorkspace();
  const prompt = usePrompt();
  const act = useAction();
  return async ({ id, name, installed, bytes }) => {
    const download = installed ? "" : `It is a download of ${formatBytes(bytes)}. `;
    const agreed = await prompt({
      title: `Search this library with ${name}?`,
      message: `${download}The library is indexed again in the background, and you can search and ask meanwhile.`,
      action: installed ? "Switch" : "Download and switch",
    });
    if (agreed && (installed || (await act("models.download", { id })))) {
      await act("libraries.update", { library, embedder: id });
    }
  };
}
