import "./library.css";
import { Unplug } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { type LibraryTab, useWorkspace } from "../shell/workspace.tsx";
import { Choice } from "../ui/Fields.tsx";
import { count, fileName, formatBytes } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { Page } from "../ui/Page.tsx";
import { AddButtons } from "./AddButtons.tsx";
import { FileList } from "./FileList.tsx";
import { LibraryOptions } from "./LibraryOptions.tsx";
import { NoFiles } from "./NoFiles.tsx";
import { OverviewTab } from "./OverviewTab.tsx";
import { RemovedFiles } from "./RemovedFiles.tsx";
import { SourceList } from "./SourceList.tsx";
import { TranscribeOffer } from "./TranscribeOffer.tsx";
import { LinksNotice, UnfollowedLinks } from "./UnfollowedLinks.tsx";
import { isEmpty, useLibraryInfo, useStatus } from "./use-library.ts";

const TABS: Record<LibraryTab, string> = {
  files: "Files",
  overview: "Overview",
  sources: "Sources",
  options: "Options",
};

function Totals(): ReactNode {
  const { library } = useWorkspace();
  const stats = useCall("stats", { library }).data;
  if (!stats?.documents) return "\u00a0";
  return [
    count(stats.documents, "file"),
    stats.pages > 0 && count(stats.pages, "page"),
    count(stats.passages, "passage"),
    `${formatBytes(stats.sourceBytes)} of files`,
    `${formatBytes(stats.indexBytes)} of index`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function OfflineNotice(): ReactNode {
  const { library } = useWorkspace();
  const offline = useCall("sources.list", { library }).data?.sources.filter((source) => source.offline) ?? [];
  if (offline.length === 0) return null;
  return (
    <Notice tone="warning" icon={Unplug}>
      Offline: {offline.map(({ path }) => fileName(path)).join(", ")}. What was read from there is kept.
    </Notice>
  );
}

export default function LibraryView(): ReactNode {
  const { libraryTab: tab, go } = useWorkspace();
  const info = useLibraryInfo();
  const status = useStatus();
  const empty = status !== undefined && isEmpty(status);
  return (
    <Page
      title={info?.name ?? "Library"}
      lead={<Totals />}
      actions={(!empty || tab === "sources") && <AddButtons />}
      fills={tab === "files"}
    >
      <Choice look="tabs" label="Show" options={TABS} value={tab} onChange={(libraryTab) => go({ libraryTab })} />
      {status?.obstacle && <Notice tone="error">{status.obstacle}</Notice>}
      {tab === "files" && <OfflineNotice />}
      {tab === "files" && <LinksNotice />}
      {tab === "files" && <TranscribeOffer />}
      {tab === "files" && (empty ? <NoFiles /> : <FileList />)}
      {tab === "overview" && (empty ? <NoFiles /> : <OverviewTab />)}
      {tab === "sources" && <SourceList />}
      {tab === "sources" && <UnfollowedLinks />}
      {tab === "sources" && <RemovedFiles />}
      {tab === "options" && info && <LibraryOptions info={info} />}
    </Page>
  );
}
