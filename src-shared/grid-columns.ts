/** What a column's cells hold, with the words for it. */
export const CELL_TYPES = {
  text: "Text",
  number: "Number",
  amount: "Amount",
  date: "Date",
  "yes-no": "Yes or no",
  choice: "One of a list",
  tone: "Tone",
} as const;
export type CellType = keyof typeof CELL_TYPES;

export const GRID_LIMITS = {
  rows: 5000,
  columns: 20,
  choices: 30,
  valueLength: 600,
  nameLength: 120,
  columnNameLength: 80,
  questionLength: 500,
  choiceLength: 80,
} as const;
