import "./filters.css";
import { CalendarDays, FileType, FolderSearch, ListFilter, type LucideIcon, Tag, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Filter } from "../../src-shared/contract/search.ts";
import { Button } from "../ui/Button.tsx";
import { count, fileName, formatDate, nameAmong } from "../ui/format.ts";
import { Popover } from "../ui/Popover.tsx";
import { FilterPanel } from "./FilterPanel.tsx";
import { type ListField, toggled } from "./filter.ts";
import { useWhereabouts } from "./use-whereabouts.ts";

interface Chip {
  key: string;
  icon: LucideIcon;
  label: string;
  title?: string;
  without: Filter;
}

function chipsOf(filter: Filter): Chip[] {
  const listed = (field: ListField, icon: LucideIcon, word: (value: string) => string): Chip[] =>
    (filter[field] ?? []).map((value) => ({
      key: `${field} ${value}`,
      icon,
      label: word(value),
      title: value,
      without: toggled(filter, field, value),
    }));
  const dated = (field: "after" | "before", word: string): Chip[] => {
    if (!filter[field]) return [];
    const label = `${word} ${formatDate(`${filter[field]}T12:00`)}`;
    return [{ key: field, icon: CalendarDays, label, without: { ...filter, [field]: undefined } }];
  };
  return [
    ...listed("paths", FolderSearch, (path) => nameAmong(path, filter.paths ?? [])),
    ...listed("types", FileType, (type) => type.toUpperCase()),
    ...listed("tags", Tag, String),
    ...dated("after", "From"),
    ...dated("before", "Until"),
  ];
}

/** With `onChange`, a click takes a chip off. */
export function FilterChips({ filter, onChange }: { filter: Filter; onChange?(filter: Filter): void }): ReactNode {
  return chipsOf(filter).map(({ key, icon: Icon, label, title, without }) => {
    const content = (
      <>
        <Icon aria-hidden />
        <bdi className="truncate" title={title}>
          {label}
        </bdi>
      </>
    );
    return onChange ? (
      <button
        key={key}
        type="button"
        className="chip on"
        aria-label={`Remove filter ${label}`}
        onClick={() => onChange(without)}
      >
        {content}
        <X aria-hidden />
      </button>
    ) : (
      <span key={key} className="chip">
        {content}
      </span>
    );
  });
}

export function FilterBar({ filter, onChange }: { filter: Filter; onChange(filter: Filter): void }): ReactNode {
  const missing = useWhereabouts(filter, onChange);
  return (
    <div className="row grow filter-bar">
      <Popover
        kind="dialog"
        label="Filters"
        className="filter-panel"
        // Enter in a box of the panel must not send the question, whose form it stands in.
        onKeyDown={(event) =>
          event.key === "Enter" && event.target instanceof HTMLInputElement && event.preventDefault()
        }
        trigger={(props) => (
          <Button {...props} small variant="quiet" icon={ListFilter}>
            Filter
          </Button>
        )}
      >
        {() => <FilterPanel filter={filter} onChange={onChange} />}
      </Popover>
      <FilterChips filter={filter} onChange={onChange} />
      {missing[0] && (
        <span className="badge warning" role="status" title={missing.join("\n")}>
          Not in the library: {missing.length === 1 ? fileName(missing[0]) : count(missing.length, "path")}
        </span>
      )}
    </div>
  );
}
