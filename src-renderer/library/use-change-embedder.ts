import type { ModelInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { formatBytes } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";

/** Moves the open library to another search model, once the user knows what that takes. */
export function useChangeEmbedder(): (model: ModelInfo) => Promise<void> {
  const { library } = useWorkspace();
  const prompt = usePrompt();
  const act = useAction();
  const missingChecker = useCall("models.list", {}).data?.models.find(
    ({ role, multilingual, installed }) => role === "checker" && multilingual && !installed,
  );
  return async ({ id, name, installed, bytes, multilingual }) => {
    const download = installed ? "" : `It is a download of ${formatBytes(bytes)}. `;
    const agreed = await prompt({
      title: `Search this library with ${name}?`,
      message: `${download}The library is indexed again in the background, and you can search and ask meanwhile.`,
      action: installed ? "Switch" : "Download and switch",
    });
    if (!agreed || !(installed || (await act("models.download", { id })))) return;
    if (!(await act("libraries.update", { library, embedder: id })) || !multilingual || !missingChecker) return;
    const wantsChecker = await prompt({
      title: "Check answers in other languages too?",
      message: `The built-in checking model knows only English. ${missingChecker.name} is a download of ${formatBytes(missingChecker.bytes)}.`,
      action: "Download",
    });
    if (wantsChecker) await act("models.download", { id: missingChecker.id });
  };
}
