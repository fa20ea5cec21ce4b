import { ChevronsUpDown, Plus, SlidersHorizontal } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count } from "../ui/format.ts";
import { Menu } from "../ui/Menu.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useLibraryInfo, useStatus } from "./use-library.ts";

export function LibrarySwitcher(): ReactNode {
  const { client } = useHost();
  const { library, go, switchLibrary } = useWorkspace();
  const prompt = usePrompt();
  const { data, isFetching, refetch } = useCall("libraries.list", {});
  const open = useLibraryInfo();
  const status = useStatus();

  // The library that was open last may have been removed or renamed from elsewhere.
  const gone = library !== undefined && data !== undefined && !isFetching && !open;
  useEffect(() => {
    if (gone) switchLibrary(undefined);
  }, [gone, switchLibrary]);

  function create(): void {
    void prompt({
      title: "New library",
      message: "A library keeps its files and chats apart from the others: one for work, say, and one for home.",
      fields: [{ name: "name", label: "Name", maxLength: 80 }],
      action: "Create",
      async submit({ name = "" }) {
        const made = await client.call("libraries.create", { name });
        await refetch();
        switchLibrary(made.name);
      },
    });
  }

  return (
    <Menu
      label="Libraries"
      items={[
        ...(data?.libraries ?? []).map(({ name, isDefault }) => ({
          label: name,
          checked: name === open?.name,
          run: () => switchLibrary(isDefault ? undefined : name),
        })),
        { label: "New library…", icon: Plus, apart: true, run: create },
        {
          label: "Library options",
          icon: SlidersHorizontal,
          run: () => go({ view: "library", libraryTab: "options" }),
        },
      ]}
      trigger={(props) => (
        <button {...props} type="button" className="library-switcher">
          <span className="unseen">Switch library:</span>
          <span className="grow">
            <span className="truncate">
              <bdi>{open?.name ?? library ?? "Library"}</bdi>
            </span>
            <small>{status ? count(status.documents, "file") : "Opening…"}</small>
          </span>
          <ChevronsUpDown aria-hidden />
        </button>
      )}
    />
  );
}
