import type { ReactNode } from "react";

interface Props<Value> {
  label: string;
  options: [words: string, value: Value][];
  value: Value;
  onChange(value: Value): void;
}

/** A menu of parts of a query. Two are the same if their fields are. */
export function Choice<Value>({ label, options, value, onChange }: Props<Value>): ReactNode {
  const keyOf = (each: Value): string | undefined =>
    JSON.stringify(each, each && typeof each === "object" ? Object.keys(each).sort() : undefined);
  return (
    <select
      aria-label={label}
      value={options.findIndex(([, each]) => keyOf(each) === keyOf(value))}
      onChange={(event) => onChange(options[Number(event.target.value)]?.[1] as Value)}
    >
      {[...options.entries()].map(([at, [words]]) => (
        <option key={at} value={at}>
          {words}
        </option>
      ))}
    </select>
  );
}
