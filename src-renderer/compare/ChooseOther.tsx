import "./compare.css";
import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { SearchBox } from "../ui/Fields.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName, folderOf } from "../ui/format.ts";
import { Failed } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";

const MOST_SHOWN = 30;
const RELATIONS = {
  versions: { earlier: "Earlier version", later: "Later version" },
  series: { earlier: "Earlier in its series", later: "Later in its series" },
};

/** Asks what to compare a file with. Its versions come first. */
export default function ChooseOther({ path }: { path: string }): ReactNode {
  const { library, go } = useWorkspace();
  const [typed, setTyped] = useState("");
  const match = useDebounced(typed.trim());
  const versions = useCall("compare.versions", { library, path }, { forgetAfterMs: 0 });
  const listed = useCall("files.list", { library, match, limit: MOST_SHOWN }, { keepPrevious: true });
  const related = (versions.data?.files ?? [])
    .filter((file) => file.path.toLowerCase().includes(match.toLowerCase()))
    .slice(0, MOST_SHOWN)
    .map((file) => ({ ...file, relation: RELATIONS[file.kind][file.isEarlier ? "earlier" : "later"] }));
  const others = (listed.data?.files ?? [])
    .filter((file) => file.passages > 0 && file.path !== path && !related.some((each) => each.path === file.path))
    .map((file) => ({ path: file.path, isEarlier: false, relation: "" }));
  const files = versions.isPending ? [] : [...related, ...others];

  return (
    <Dialog title={`Compare ${fileName(path)} with…`} onClose={() => go({ toCompare: undefined })}>
      <div className="stack">
        <SearchBox label="Find a file" value={typed} onChange={setTyped} />
        <Failed error={versions.error ?? listed.error} />
        <ul className="compare-choices" aria-label="Files to compare with">
          {files.map(({ path: other, isEarlier, relation }) => (
            <li key={other}>
              <button
                type="button"
                title={other}
                onClick={() =>
                  go({
                    toCompare: undefined,
                    viewing: undefined,
                    comparing: isEarlier ? { before: other, after: path } : { before: path, after: other },
                  })
                }
              >
                <FileIcon path={other} />
                <span className="grow">
                  <bdi className="truncate">{fileName(other)}</bdi>
                  <bdi className="truncate caption">{fileName(folderOf(other))}</bdi>
                </span>
                {relation && <span className="badge accent">{relation}</span>}
              </button>
            </li>
          ))}
        </ul>
        {listed.data && versions.data && files.length === 0 && <p className="muted">No other file was found.</p>}
        {(listed.data?.total ?? 0) > MOST_SHOWN && <p className="caption">Type a name to find other files.</p>}
      </div>
    </Dialog>
  );
}
