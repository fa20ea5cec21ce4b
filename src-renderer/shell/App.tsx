import "./shell.css";
import { type ReactNode, useEffect } from "react";
import { AskingProvider } from "../chat/use-asking.tsx";
import { useSettings } from "../data/use-settings.ts";
import { Boundary } from "../ui/Boundary.tsx";
import { deferred } from "../ui/deferred.tsx";
import { PromptProvider } from "../ui/Prompts.tsx";
import { ToastProvider } from "../ui/Toasts.tsx";
import { useNarrowerThan } from "../ui/use-narrower-than.ts";
import { DropTarget } from "./DropTarget.tsx";
import { Outage } from "./Outage.tsx";
import { Sidebar } from "./Sidebar.tsx";
import { useAddresses } from "./use-addresses.ts";
import { useMenuCommands } from "./use-commands.ts";
import { VIEWS } from "./views.ts";
import { useWorkspace, WorkspaceProvider } from "./workspace.tsx";

const Viewer = deferred(() => import("../viewer/Viewer.tsx"));
const CompareView = deferred(() => import("../compare/CompareView.tsx"));
const ChooseOther = deferred(() => import("../compare/ChooseOther.tsx"));

/** The window's widths, in pixels, below which the sidebar folds, and the viewer covers the view. */
const FOLD_BELOW = 820;
const FOLD_BESIDE_VIEWER_BELOW = 1360;
const COVER_BELOW = 880;

function useTheme(): void {
  const [settings] = useSettings();
  useEffect(() => {
    document.documentElement.dataset.theme = settings?.theme ?? "system";
  }, [settings?.theme]);
}

function Shell(): ReactNode {
  const { view, library, viewing, toCompare, comparing } = useWorkspace();
  const folded = useNarrowerThan(viewing ? FOLD_BESIDE_VIEWER_BELOW : FOLD_BELOW);
  const covered = useNarrowerThan(COVER_BELOW) && viewing !== undefined;
  const Content = VIEWS.find((entry) => entry.view === view)?.Content;
  useTheme();
  useMenuCommands();
  useAddresses();

  return (
    <div className="shell">
      <Sidebar folded={folded} />
      <div className="panes" data-covered={covered}>
        <main inert={covered} tabIndex={-1}>
          <Outage />
          <Boundary key={`${comparing ? "compare" : view} ${library}`}>
            {comparing ? <CompareView pair={comparing} /> : Content && <Content />}
          </Boundary>
        </main>
        {viewing && (
          <Boundary>
            <Viewer viewing={viewing} />
          </Boundary>
        )}
      </div>
      {toCompare && <ChooseOther path={toCompare} />}
      <DropTarget />
    </div>
  );
}

export function App(): ReactNode {
  return (
    <ToastProvider>
      <PromptProvider>
        <WorkspaceProvider>
          <AskingProvider>
            <Shell />
          </AskingProvider>
        </WorkspaceProvider>
      </PromptProvider>
    </ToastProvider>
  );
}
