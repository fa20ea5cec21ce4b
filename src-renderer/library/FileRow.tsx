import { AudioLines, Eraser, Globe, History, KeyRound, RefreshCw, Tag, Trash2 } from "lucide-react";
import { memo, type NamedExoticComponent, type ReactNode, useState } from "react";
import type { FileInfo } from "../../src-shared/contract/library.ts";
import { describeTime } from "../../src-shared/describe-place.ts";
import type { ProblemCode } from "../../src-shared/errors.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { count, fileName, folderOf, formatBytes, formatDate } from "../ui/format.ts";
import { Menu } from "../ui/Menu.tsx";
import { EarlierCopies } from "./EarlierCopies.tsx";
import { useFetchPage } from "./use-fetch-page.ts";
import { useFileActions } from "./use-file-actions.ts";

export const FILE_STATES: Record<FileInfo["state"], string> = {
  ready: "Ready",
  embedding: "Nearly ready",
  waiting: "Waiting",
  problem: "Needs attention",
  "no-text": "No text",
  offline: "Offline",
};

const PROBLEMS: Record<ProblemCode, string> = {
  locked: "Locked",
  damaged: "Damaged",
  unsupported: "Not supported",
  empty: "Empty",
  "too-large": "Too large",
  unreadable: "Unreadable",
  placeholder: "In the cloud",
};

const TAGS_SHOWN = 3;

function factsOf({ path, pages, bytes, modified, state, recording, web }: FileInfo): string {
  if (web) return `${web.address} · fetched ${formatDate(web.fetched)}`;
  const facts = [
    fileName(folderOf(path)),
    pages && count(pages, "page"),
    recording && describeTime(recording.seconds),
    formatBytes(bytes),
    formatDate(modified),
  ];
  if (recording?.subtitles && state === "no-text")
    facts.unshift(`${fileName(recording.subtitles)} is used in its place`);
  else if (recording && state === "no-text") facts.unshift("No speech was heard");
  else if (recording && state === "waiting") facts.unshift(`Transcribed up to ${describeTime(recording.heard)}`);
  return facts.filter(Boolean).join(" · ");
}

interface Props {
  file: FileInfo;
  selected: boolean;
  onToggle(path: string): void;
}

/** The list is drawn again at each step of a scroll, and its rows need not be. */
export const FileRow: NamedExoticComponent<Props> = memo(function FileRow({
  file,
  selected,
  onToggle,
}: Props): ReactNode {
  const { go } = useWorkspace();
  const actions = useFileActions();
  const { path, state, problem, tags, warnings = [], recording, web } = file;
  const isUntranscribed =
    recording !== undefined &&
    recording.heard < recording.seconds &&
    (problem?.code === "unsupported" || state === "no-text");
  const fetchPage = useFetchPage();
  const [showsCopies, setShowsCopies] = useState(false);
  const name = fileName(path);
  const readable = file.passages > 0;

  return (
    <div className="file-row">
      <input type="checkbox" aria-label={`Select ${name}`} checked={selected} onChange={() => onToggle(path)} />
      <FileIcon path={path} />
      <div className="grow">
        <button
          type="button"
          className="truncate file-name"
          title={path}
          disabled={!readable}
          onClick={() => go({ viewing: { path } })}
        >
          <bdi>{name}</bdi>
        </button>
        <p className={problem ? "caption" : "caption truncate"}>
          {(!isUntranscribed && problem?.message) || factsOf(file)}
        </p>
        {warnings.length > 0 && <p className="caption file-warning">{warnings.join(" ")}</p>}
        {problem?.code === "locked" && /\.pdf$/i.test(path) && (
          <Button small icon={KeyRound} onClick={() => actions.unlock(path)}>
            Enter password
          </Button>
        )}
      </div>
      {tags.length > 0 && (
        <span className="file-tags" title={tags.join(", ")}>
          {tags.slice(0, TAGS_SHOWN).map((tag) => (
            <bdi key={tag} className="badge accent truncate">
              {tag}
            </bdi>
          ))}
          {tags.length > TAGS_SHOWN && <span className="badge">+{tags.length - TAGS_SHOWN}</span>}
        </span>
      )}
      <span className={problem || state === "offline" ? "badge warning" : "badge"} data-state={state}>
        {problem ? (isUntranscribed ? "Not transcribed" : PROBLEMS[problem.code]) : FILE_STATES[state]}
      </span>
      <Menu
        label={`Actions for ${name}`}
        items={[
          ...actions.toRead(path).slice(readable ? 0 : 2),
          { label: "Tags…", icon: Tag, run: () => actions.tag([path]) },
          ...(web
            ? [
                { label: "Fetch again", icon: Globe, run: () => fetchPage.again(web.address) },
                { label: "Earlier copies…", icon: History, run: () => setShowsCopies(true) },
              ]
            : []),
          isUntranscribed
            ? { label: "Transcribe", icon: AudioLines, run: () => actions.transcribe(path) }
            : { label: "Read again", icon: RefreshCw, run: () => actions.reindex([path]) },
          { label: "Remove from library…", icon: Trash2, danger: true, apart: true, run: () => actions.remove([path]) },
          { label: "Forget…", icon: Eraser, danger: true, run: () => actions.forget([path]) },
        ]}
      />
      {showsCopies && <EarlierCopies path={path} onClose={() => setShowsCopies(false)} />}
    </div>
  );
});
