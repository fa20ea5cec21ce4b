import type { Filter } from "../../src-shared/contract/search.ts";

export type ListField = "paths" | "types" | "tags";

export function toggled(filter: Filter, field: ListField, value: string): Filter {
  const before = filter[field] ?? [];
  const values = before.includes(value) ? before.filter((other) => other !== value) : [...before, value];
  return { ...filter, [field]: values.length > 0 ? values : undefined };
}

export function filterOrNone(filter: Filter): Filter | undefined {
  return Object.values(filter).some(Boolean) ? filter : undefined;
}
