import { Folder } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Filter } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Field, SearchBox } from "../ui/Fields.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName, folderOf } from "../ui/format.ts";
import { useDebounced } from "../ui/use-debounced.ts";
import { toggled } from "./filter.ts";

interface Props {
  filter: Filter;
  onChange(filter: Filter): void;
}

/** The folders between a file and the source that it came by, and that source. */
function foldersAbove(path: string, roots: string[]): string[] {
  const folder = folderOf(path);
  return folder && roots.some((root) => folder.startsWith(root)) ? [...foldersAbove(folder, roots), folder] : [];
}

function Places({ filter, onChange }: Props): ReactNode {
  const { library } = useWorkspace();
  const [typed, setTyped] = useState("");
  const match = useDebounced(typed.trim());
  const sources = useCall("sources.list", { library }).data?.sources ?? [];
  const listed = useCall("files.list", { library, match: match || undefined, limit: 50 }, { keepPrevious: true });
  const files = listed.data?.files.filter(({ state }) => state !== "problem").map(({ path }) => path) ?? [];
  const roots = sources.filter(({ kind }) => kind === "folder").map(({ path }) => path);
  const folders = [...new Set([...roots, ...files.flatMap((file) => foldersAbove(file, roots))])].filter((folder) =>
    fileName(folder).toLowerCase().includes(match.toLowerCase()),
  );

  return (
    <fieldset>
      <legend className="eyebrow">Folders and files</legend>
      <SearchBox label="Find a folder or file" value={typed} onChange={setTyped} />
      <div className="filter-places">
        {[...folders, ...files].map((path, index) => (
          <label key={path} title={path}>
            <input
              type="checkbox"
              checked={filter.paths?.includes(path) ?? false}
              onChange={() => onChange(toggled(filter, "paths", path))}
            />
            {index < folders.length ? <Folder aria-hidden /> : <FileIcon path={path} />}
            <bdi className="truncate">{fileName(path)}</bdi>
          </label>
        ))}
        {listed.data && folders.length + files.length === 0 && <p className="caption">Nothing by that name.</p>}
      </div>
    </fieldset>
  );
}

export function FilterPanel({ filter, onChange }: Props): ReactNode {
  const { library } = useWorkspace();
  const stats = useCall("stats", { library }).data;
  return (
    <div className="stack">
      <Places filter={filter} onChange={onChange} />
      {(["types", "tags"] as const).map((field) => {
        const values = Object.keys(stats?.[field] ?? {}).filter(Boolean);
        return (
          values.length > 0 && (
            <fieldset key={field}>
              <legend className="eyebrow">{field}</legend>
              <div className="row">
                {values.map((value) => (
                  <button
                    key={value}
                    type="button"
                    className="chip"
                    aria-pressed={filter[field]?.includes(value) ?? false}
                    onClick={() => onChange(toggled(filter, field, value))}
                  >
                    <bdi className="truncate">{field === "types" ? value.toUpperCase() : value}</bdi>
                  </button>
                ))}
              </div>
            </fieldset>
          )
        );
      })}
      <fieldset>
        <legend className="eyebrow">Last changed</legend>
        <div className="filter-dates">
          {(["after", "before"] as const).map((field) => (
            <Field key={field} label={field === "after" ? "From" : "Until"}>
              {(control) => (
                <input
                  {...control}
                  type="date"
                  max="9999-12-31"
                  value={filter[field] ?? ""}
                  onChange={(event) => onChange({ ...filter, [field]: event.target.value || undefined })}
                />
              )}
            </Field>
          ))}
        </div>
      </fieldset>
    </div>
  );
}
