/** Each test's words, for the types of column that it suits. */
export const TESTS = {
  is: { text: "is", number: "is", date: "is in" },
  "is-not": { text: "is not", number: "is not", date: "is not in" },
  contains: { text: "contains" },
  lacks: { text: "does not contain" },
  above: { number: "is above", date: "is after" },
  "at-least": { number: "is at least", date: "is in or after" },
  below: { number: "is below", date: "is before" },
  "at-most": { number: "is at most", date: "is in or before" },
  negative: { number: "is negative" },
  positive: { number: "is positive" },
  empty: { text: "is empty", number: "is empty", date: "is empty" },
  filled: { text: "is filled in", number: "is filled in", date: "is filled in" },
} as const satisfies Record<string, Partial<Record<"text" | "number" | "date", string>>>;

export type Test = keyof typeof TESTS;

export const AGGREGATES = {
  count: "Count of rows",
  distinct: "Different values of",
  sum: "Sum of",
  mean: "Mean of",
  median: "Median of",
  min: "Lowest",
  max: "Highest",
} as const;

export const DATE_UNITS = ["day", "week", "month", "quarter", "year", "weekday"] as const;

export type DateUnit = (typeof DATE_UNITS)[number];
