import { sum } from "../../src-main/engine/support/lists.ts";
import { chanceBy, type Logistic } from "../../src-main/engine/support/logistic.ts";

export interface Example<Sign extends string> {
  signs: Record<Sign, number>;
  label: boolean;
  weight: number;
}

const STEPS = 4000;
/** With few examples, unpenalised weights follow their noise. */
const PENALTY = 4;

/** By gradient descent on standardised signs, with an L2 penalty. Weights are rounded to two decimals. */
export function fitLogistic<Sign extends string>(examples: readonly Example<Sign>[]): Logistic<Sign> {
  const total = sum(examples, ({ weight }) => weight);
  const average = (value: (example: Example<Sign>) => number): number =>
    sum(examples, (each) => each.weight * value(each)) / total;
  const scales = (Object.keys(examples[0]?.signs ?? {}) as Sign[]).map((name) => {
    const mean = average(({ signs }) => signs[name]);
    return { name, mean, variance: average(({ signs }) => (signs[name] - mean) ** 2) || 1 };
  });
  const model = { bias: 0, weights: Object.fromEntries(scales.map(({ name }) => [name, 0])) } as Logistic<Sign>;
  for (let step = 0; step < STEPS; step++) {
    const errors = new Map(examples.map((each) => [each, chanceBy(model, each.signs) - Number(each.label)]));
    model.bias -= average((each) => errors.get(each) ?? 0);
    for (const { name, mean, variance } of scales) {
      const slope = average((each) => (errors.get(each) ?? 0) * (each.signs[name] - mean)) / variance;
      const change = -(slope + (PENALTY * model.weights[name]) / total) / 2;
      model.weights[name] += change;
      model.bias -= change * mean;
    }
  }
  for (const { name } of scales) model.weights[name] = Number(model.weights[name].toFixed(2));
  return { ...model, bias: Number(model.bias.toFixed(2)) };
}

export function share<Item>(items: readonly Item[], test: (item: Item) => boolean): string {
  return `${(items.filter(test).length / items.length).toFixed(3)} of ${items.length}`;
}
