export interface Pair {
  before: string;
  after: string;
}

export const SIDES = ["before", "after"] as const;
export type SideName = (typeof SIDES)[number];
