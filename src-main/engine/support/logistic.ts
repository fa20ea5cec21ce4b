/** A logistic regression over some named signs. */
export interface Logistic<Sign extends string> {
  bias: number;
  weights: Record<Sign, number>;
}

export function chanceBy<Sign extends string>({ bias, weights }: Logistic<Sign>, signs: Record<Sign, number>): number {
  const names = Object.keys(weights) as Sign[];
  return 1 / (1 + Math.exp(-names.reduce((sum, name) => sum + weights[name] * signs[name], bias)));
}
