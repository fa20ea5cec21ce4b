import type { ReactNode } from "react";
import type { Grouping, Measure, TableProfile, TableQuery } from "../../src-shared/contract/tables.ts";
import { describeGrouping } from "../../src-shared/describe-query.ts";
import { AGGREGATES, DATE_UNITS } from "../../src-shared/query-terms.ts";
import { Tick } from "../ui/Fields.tsx";
import { Choice } from "./Choice.tsx";

export interface PartProps {
  query: TableQuery;
  columns: TableProfile["columns"];
  onChange(query: TableQuery): void;
}

/** An order belongs to the list or the groups that it was for. */
const UNORDERED = { sort: undefined, limit: undefined, meanOfGroups: undefined };

function MeasureChoices({ query, columns, onChange }: PartProps): ReactNode {
  const { measure } = query;
  const suited = (of: Measure["of"]): string[] =>
    columns
      .filter(
        ({ type }) => of === "distinct" || type === "number" || (type === "date" && (of === "min" || of === "max")),
      )
      .map(({ name }) => name);
  const aggregates = (Object.keys(AGGREGATES) as Measure["of"][]).filter((of) => of === "count" || suited(of).length);
  const numbers = suited("sum");
  const factors = numbers.filter((name) => name !== measure?.column || name === measure.times);

  function take(of: Measure["of"] | undefined): void {
    if (!of) return void onChange({ ...query, ...UNORDERED, measure: undefined, groupBy: [], versus: undefined });
    const column = suited(of).find((name) => name === measure?.column) ?? suited(of)[0];
    const times = column === measure?.column ? measure?.times : undefined;
    onChange({ ...query, ...(!measure && UNORDERED), measure: of === "count" ? { of } : { of, column, times } });
  }

  return (
    <div className="row calculation">
      <Choice
        label="Calculation"
        options={[
          ["List of rows", undefined],
          ...aggregates.map((of): [string, Measure["of"]] => [AGGREGATES[of], of]),
        ]}
        value={measure?.of}
        onChange={take}
      />
      {measure && measure.of !== "count" && (
        <Choice
          label="Of column"
          options={suited(measure.of).map((name) => [name, name])}
          value={measure.column}
          onChange={(column) => onChange({ ...query, measure: { of: measure.of, column } })}
        />
      )}
      {measure && numbers.includes(measure.column ?? "") && factors.length > 0 && (
        <Choice
          label="Multiplied by"
          options={[["not multiplied", undefined], ...factors.map((name): [string, string] => [`× ${name}`, name])]}
          value={measure.times}
          onChange={(times) => onChange({ ...query, measure: { ...measure, times } })}
        />
      )}
    </div>
  );
}

/** A result is either broken down or compared. */
function GroupChoices({ query, columns, onChange }: PartProps): ReactNode {
  const { groupBy, versus } = query;
  const [first, second] = groupBy;
  const groupings = columns.flatMap(({ name, type }): Grouping[] => [
    { column: name },
    ...(type === "date" ? DATE_UNITS.map((by) => ({ column: name, by })) : []),
  ]);
  const options = (lead: string): [string, Grouping][] =>
    groupings.map((grouping) => [`${lead} ${describeGrouping(grouping)}`, grouping]);
  const group = (...chosen: (Grouping | undefined)[]): void =>
    onChange({ ...query, ...UNORDERED, versus: undefined, groupBy: chosen.flatMap((each) => each ?? []) });
  return (
    <div className="row calculation">
      <Choice
        label="Grouping"
        options={[["in all", undefined], ...options("by")]}
        value={first}
        onChange={(chosen) => group(chosen, chosen && second)}
      />
      {first ? (
        <Choice
          label="Second grouping"
          options={[["and by nothing else", undefined], ...options("and by")]}
          value={second}
          onChange={(chosen) => group(first, chosen)}
        />
      ) : (
        <Choice<"difference" | "share" | undefined>
          label="Comparison"
          options={[
            ["not compared", undefined],
            ["minus other rows", "difference"],
            ["as a share of other rows", "share"],
          ]}
          value={versus?.as}
          onChange={(as) => onChange({ ...query, versus: as && { as, where: versus?.where ?? [] } })}
        />
      )}
    </div>
  );
}

/** What is taken of the rows, and what they are grouped by or compared with. */
export function Calculation(props: PartProps): ReactNode {
  const { query, columns, onChange } = props;
  const { measure, groupBy, meanOfGroups, sort, unsigned } = query;
  const used = columns.find(({ name, type }) => type === "number" && name === (measure?.column ?? sort?.column));
  // The first sample of a column of numbers is its lowest.
  const signed = unsigned ?? (used?.samples[0]?.startsWith("−") ? used.name : undefined);
  return (
    <fieldset className="conditions">
      <legend className="eyebrow">Work out</legend>
      <MeasureChoices {...props} />
      {measure && <GroupChoices {...props} />}
      {(signed !== undefined || groupBy.length > 0) && (
        <div className="row calculation">
          {signed !== undefined && (
            <Tick
              label={`Ignore minus signs in ${signed}`}
              checked={unsigned !== undefined}
              onChange={(on) => onChange({ ...query, unsigned: on ? signed : undefined })}
            />
          )}
          {groupBy.length > 0 && (
            <Tick
              label="Also the mean of the groups"
              checked={meanOfGroups === true}
              onChange={(on) => onChange({ ...query, meanOfGroups: on || undefined })}
            />
          )}
        </div>
      )}
    </fieldset>
  );
}
