import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { Column } from "../../src-shared/contract/columns.ts";
import { CELL_TYPES, type CellType, GRID_LIMITS } from "../../src-shared/grid-columns.ts";
import { TONE_COLUMN } from "../../src-shared/starting-columns.ts";
import { IconButton } from "../ui/Button.tsx";

/** A column as it is being typed. */
export interface ColumnDraft extends Omit<Column, "choices"> {
  key: string;
  id?: number;
  /** With commas between. */
  choices: string;
}

interface Props {
  column: ColumnDraft;
  number: number;
  onChange(column: ColumnDraft): void;
  onRemove(): void;
}

export function ColumnFields({ column, number, onChange, onRemove }: Props): ReactNode {
  const { name, question, type, choices } = column;
  return (
    <fieldset className="column-fields" aria-label={`Column ${number}`}>
      <input
        aria-label="Name"
        placeholder="Name"
        dir="auto"
        required
        maxLength={GRID_LIMITS.columnNameLength}
        value={name}
        onChange={(event) => onChange({ ...column, name: event.target.value })}
      />
      <input
        aria-label="Question"
        placeholder="The question to put to each file"
        dir="auto"
        required
        maxLength={GRID_LIMITS.questionLength}
        disabled={type === "tone"}
        value={type === "tone" ? TONE_COLUMN.question : question}
        onChange={(event) => onChange({ ...column, question: event.target.value })}
      />
      <select
        aria-label="Type"
        value={type ?? ""}
        onChange={(event) => onChange({ ...column, type: (event.target.value || undefined) as CellType | undefined })}
      >
        <option value="">Automatic</option>
        {Object.entries(CELL_TYPES).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <IconButton small icon={X} label={`Remove column ${number}`} onClick={onRemove} />
      {type === "choice" && (
        <input
          className="column-choices"
          aria-label="Choices"
          placeholder="The choices, with commas between"
          dir="auto"
          required
          value={choices}
          onChange={(event) => onChange({ ...column, choices: event.target.value })}
        />
      )}
    </fieldset>
  );
}
