/** A ratio of two measurements from one run, or a share, against its target. */
export interface Figure {
  what: string;
  value: number;
  target: { atMost: number } | { atLeast: number };
  /** The measurements behind it: "12 ms against 48 ms". */
  detail: string;
}

export type Benchmark = () => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export async function milliseconds(work: () => Promise<unknown> | unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function report(benchmark: string, { what, value, target, detail }: Figure): void {
  const [met, goal] =
    "atMost" in target
      ? [value <= target.atMost, `≤ ${target.atMost}`]
      : [value >= target.atLeast, `≥ ${target.atLeast}`];
  console.log(
    `${met ? "met   " : "MISSED"} ${benchmark}: ${what}: ${Number(value.toPrecision(3))} (${goal}; ${detail})`,
  );
}
