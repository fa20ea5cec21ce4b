import type { LibraryInfo, Status } from "../../src-shared/contract/library.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";

export function useStatus(): Status | undefined {
  const { library } = useWorkspace();
  return useCall("status", { library }).data;
}

export function useLibraryInfo(): LibraryInfo | undefined {
  const { library } = useWorkspace();
  const libraries = useCall("libraries.list", {}).data?.libraries;
  return libraries?.find(({ name, isDefault }) => (library === undefined ? isDefault : name === library));
}

export function isEmpty({ documents, waiting, problems, idle }: Status): boolean {
  return idle && documents + waiting + problems === 0;
}
