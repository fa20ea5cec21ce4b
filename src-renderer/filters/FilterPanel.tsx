import { type ReactNode, useState } from "react";
import type { Filter } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Field, SearchBox } from "../ui/Fields.tsx";
import { toggled } from "./filter.ts";
import { PlaceName } from "./PlaceName.tsx";
import { usePlaces } from "./use-places.ts";

interface Props {
  filter: Filter;
  onChange(filter: Filter): void;
}

function Places({ filter, onChange }: Props): ReactNode {
  const [typed, setTyped] = useState("");
  const { places, isCurrent } = usePlaces(typed);
  return (
    <fieldset>
      <legend className="eyebrow">Folders and files</legend>
      <SearchBox label="Find a folder or file" value={typed} onChange={setTyped} />
      <div className="filter-places">
        {places.map((place) => (
          <label key={place.path}>
            <input
              type="checkbox"
              checked={filter.paths?.includes(place.path) ?? false}
              onChange={() => onChange(toggled(filter, "paths", place.path))}
            />
            <PlaceName place={place} among={places} />
          </label>
        ))}
        {isCurrent && places.length === 0 && <p className="caption">Nothing by that name.</p>}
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
