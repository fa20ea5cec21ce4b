import { Plus, X } from "lucide-react";
import { type ReactNode, useId } from "react";
import type { Condition, TableProfile } from "../../src-shared/contract/tables.ts";
import { needsValues, wordsFor } from "../../src-shared/describe-query.ts";
import { TESTS, type Test } from "../../src-shared/query-terms.ts";
import { Button, IconButton } from "../ui/Button.tsx";

type Columns = TableProfile["columns"];

const OR = " or ";
const EXAMPLES = { text: "One value, or another", number: "1,200.50", date: "2025, March, Q1 2025, 2025-03-04" };

interface RowProps {
  condition: Condition;
  columns: Columns;
  onChange(condition: Condition | undefined): void;
}

function ConditionRow({ condition, columns, onChange }: RowProps): ReactNode {
  const samplesId = useId();
  const { column, test, values } = condition;
  const { type = "text", samples = [] } = columns.find(({ name }) => name === column) ?? {};
  const tests = (Object.keys(TESTS) as Test[]).filter((each) => wordsFor(each, type));
  return (
    <li className="condition">
      <select
        aria-label="Column"
        value={column}
        onChange={(event) => onChange({ column: event.target.value, test: "is", values: [] })}
      >
        {columns.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <select
        aria-label="Test"
        value={test}
        onChange={(event) => onChange({ ...condition, test: event.target.value as Test })}
      >
        {tests.map((each) => (
          <option key={each} value={each}>
            {wordsFor(each, type)}
          </option>
        ))}
      </select>
      {needsValues(test) && (
        <input
          aria-label={`Value for ${column}`}
          dir="auto"
          list={type === "text" ? samplesId : undefined}
          placeholder={EXAMPLES[type]}
          value={values.join(OR)}
          onChange={({ target: { value } }) =>
            onChange({ ...condition, values: samples.includes(value) ? [value] : value.split(OR) })
          }
        />
      )}
      <datalist id={samplesId}>
        {type === "text" && samples.map((sample) => <option key={sample} value={sample} />)}
      </datalist>
      <IconButton small icon={X} label={`Remove the condition on ${column}`} onClick={() => onChange(undefined)} />
    </li>
  );
}

interface Props {
  label: string;
  where: Condition[];
  columns: Columns;
  onChange(where: Condition[]): void;
}

export function Conditions({ label, where, columns, onChange }: Props): ReactNode {
  const add = (): void => onChange([...where, { column: columns[0]?.name ?? "", test: "is", values: [] }]);
  return (
    <fieldset className="conditions">
      <legend className="eyebrow">{label}</legend>
      <ul>
        {[...where.entries()].map(([at, condition]) => (
          <ConditionRow
            key={at}
            condition={condition}
            columns={columns}
            onChange={(changed) => onChange(where.toSpliced(at, 1, ...(changed ? [changed] : [])))}
          />
        ))}
      </ul>
      <Button small icon={Plus} onClick={add}>
        Add a condition
      </Button>
    </fieldset>
  );
}
