import { createContext, type ReactNode, useEffect, useMemo, useState } from "react";
import type { FileInfo } from "../../src-shared/contract/library.ts";
import type { Filter, SearchRequest } from "../../src-shared/contract/search.ts";
import type { Pair } from "../compare/comparing.ts";
import { recall, remember } from "../data/session.ts";
import { useProvided } from "../ui/use-provided.ts";
import type { Viewing } from "../viewer/viewing.ts";

export type View = "chat" | "search" | "grids" | "library" | "models" | "evaluation" | "settings";
export type LibraryTab = "files" | "overview" | "sources" | "options";

/** Where the user is. It outlives the views, so that they are found as they were left. */
export interface Whereabouts {
  /** Undefined for the default library. */
  library?: string;
  view: View;
  /** Undefined for a chat that has not begun. */
  chatId?: string;
  chatFilter: Filter;
  /** By chat, a scope that was set after its last question. The engine learns of it with the next. */
  unaskedFilters: Record<string, Filter | undefined>;
  /** Those that came with the sample files, if they were just added. */
  sampleQuestions?: string[];
  query: string;
  searchFilter: Filter;
  searchMode: SearchRequest["mode"];
  /** Undefined for the list of grids. */
  gridId?: number;
  libraryTab: LibraryTab;
  /** The state of the files that are listed, or "" for all. */
  fileState: "" | FileInfo["state"];
  viewing?: Viewing;
  /** A file for which another is being chosen, to compare it with. */
  toCompare?: string;
  /** Two files that are shown in place of the view, until the user goes anywhere. */
  comparing?: Pair;
}

export interface Workspace extends Whereabouts {
  go(change: Partial<Whereabouts>): void;
  /** Leaves behind all that belongs to the library before. */
  switchLibrary(library: string | undefined): void;
}

const LIBRARY_KEY = "footnote.library";
const WorkspaceContext = createContext<Workspace | undefined>(undefined);

function arrivalIn(library: string | undefined, view: View): Whereabouts {
  return {
    library,
    view,
    chatFilter: {},
    unaskedFilters: {},
    query: "",
    searchFilter: {},
    searchMode: "hybrid",
    libraryTab: "files",
    fileState: "",
  };
}

export function useWorkspace(): Workspace {
  return useProvided(WorkspaceContext);
}

export function WorkspaceProvider({ children }: { children: ReactNode }): ReactNode {
  const [where, setWhere] = useState(
    () => recall<Whereabouts>("where") ?? arrivalIn(localStorage.getItem(LIBRARY_KEY) || undefined, "chat"),
  );
  useEffect(() => remember("where", { ...where, viewing: undefined, toCompare: undefined }), [where]);
  useEffect(() => localStorage.setItem(LIBRARY_KEY, where.library ?? ""), [where.library]);
  const moves = useMemo(
    () => ({
      go: (change: Partial<Whereabouts>): void =>
        setWhere((before) => {
          const leaves = change.view !== undefined && change.view !== before.view;
          const comparing = change.view === undefined ? before.comparing : undefined;
          const after = { ...before, comparing, ...(leaves && { viewing: undefined }), ...change };
          const { chatId, chatFilter, unaskedFilters } = after;
          const isRescoped = chatId !== undefined && chatId === before.chatId && chatFilter !== before.chatFilter;
          return isRescoped ? { ...after, unaskedFilters: { ...unaskedFilters, [chatId]: chatFilter } } : after;
        }),
      switchLibrary: (library: string | undefined): void => setWhere(({ view }) => arrivalIn(library, view)),
    }),
    [],
  );
  const workspace = useMemo(() => ({ ...where, ...moves }), [where, moves]);
  return <WorkspaceContext value={workspace}>{children}</WorkspaceContext>;
}
