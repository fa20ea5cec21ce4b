import type { Latency } from "../../../../src-shared/contract/evaluate.ts";

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / (values.length || 1);
}

/** Nothing, where there are no items. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number | undefined {
  return items.length > 0 ? items.filter(test).length / items.length : undefined;
}

/** The mean of each measure over the questions that have it. */
export function meansOf<Key extends string>(
  measures: Record<Key, unknown>,
  scores: readonly Partial<Record<NoInfer<Key>, number>>[],
): Partial<Record<Key, number>> {
  const means: Partial<Record<Key, number>> = {};
  for (const key of Object.keys(measures) as Key[]) {
    const values = scores.flatMap((each): number[] => [each[key] ?? []].flat());
    if (values.length > 0) means[key] = mean(values);
  }
  return means;
}

export function latencyOf(milliseconds: readonly number[]): Latency {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const quantile = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
  return { mean: Math.round(mean(sorted) * 10) / 10, median: quantile(0.5), p95: quantile(0.95) };
}
