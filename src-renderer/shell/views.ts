import { Cpu, Gauge, LibraryBig, type LucideIcon, MessageSquareText, Search, Settings2, Table2 } from "lucide-react";
import type { ComponentType } from "react";
import { ChatView } from "../chat/ChatView.tsx";
import { deferred } from "../ui/deferred.tsx";
import type { View } from "./workspace.tsx";

export interface ViewEntry {
  view: View;
  label: string;
  icon: LucideIcon;
  /** Whether it concerns the open library, or the whole app. */
  scope: "library" | "app";
  Content: ComponentType;
}

/** The chat opens first, so it alone is part of the start-up. */
export const VIEWS: ViewEntry[] = [
  { view: "chat", label: "Ask", icon: MessageSquareText, scope: "library", Content: ChatView },
  {
    view: "search",
    label: "Search",
    icon: Search,
    scope: "library",
    Content: deferred(() => import("../search/SearchView.tsx")),
  },
  {
    view: "grids",
    label: "Grids",
    icon: Table2,
    scope: "library",
    Content: deferred(() => import("../grids/GridsView.tsx")),
  },
  {
    view: "library",
    label: "Library",
    icon: LibraryBig,
    scope: "library",
    Content: deferred(() => import("../library/LibraryView.tsx")),
  },
  {
    view: "evaluation",
    label: "Evaluate",
    icon: Gauge,
    scope: "library",
    Content: deferred(() => import("../evaluation/EvaluationView.tsx")),
  },
  {
    view: "models",
    label: "Models",
    icon: Cpu,
    scope: "app",
    Content: deferred(() => import("../models/ModelsView.tsx")),
  },
  {
    view: "settings",
    label: "Settings",
    icon: Settings2,
    scope: "app",
    Content: deferred(() => import("../settings/SettingsView.tsx")),
  },
];
