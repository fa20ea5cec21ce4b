import { cutWhere } from "../../support/lists.ts";
import { type Box, centreOf, enclose, heightOf, middleOf, overlapAcross, widthOf } from "./geometry.ts";

/** In points: lines that are this close are one. */
export const RULE_SLACK = 2.5;

export const isLevel = (rule: Box): boolean => widthOf(rule) >= heightOf(rule);

export const transposed = ({ left, top, right, bottom }: Box): Box => ({
  left: top,
  top: left,
  right: bottom,
  bottom: right,
});

function joinLevel(rules: readonly Box[]): Box[] {
  const fromTop = rules.toSorted((a, b) => middleOf(a) - middleOf(b));
  return cutWhere(fromTop, (rule, _, [first = rule]) => middleOf(rule) - middleOf(first) > RULE_SLACK / 2).flatMap(
    (inLine) => {
      const joined: Box[] = [];
      for (const rule of inLine.sort((a, b) => a.left - b.left)) {
        const last = joined.at(-1);
        if (last && rule.left - last.right < RULE_SLACK / 2) joined[joined.length - 1] = enclose([last, rule]);
        else joined.push(enclose([rule]));
      }
      return joined;
    },
  );
}

/** Programs draw a table's lines cell by cell. */
export function joinRules(rules: readonly Box[]): Box[] {
  const upright = rules.filter((rule) => !isLevel(rule));
  return [...joinLevel(rules.filter(isLevel)), ...joinLevel(upright.map(transposed)).map(transposed)];
}

/** The level rules that run between two lines of text. */
export function rulesBetween(above: Box, below: Box, rules: readonly Box[]): Box[] {
  return rules.filter((rule) => isLevel(rule) && middleOf(rule) > middleOf(above) && middleOf(rule) < middleOf(below));
}

/** Whether the rules between two lines run across most of a table. */
export function areRuledOff(above: Box, below: Box, table: Box, rules: readonly Box[]): boolean {
  return rulesBetween(above, below, rules).some((rule) => overlapAcross(rule, table) > 0.9 * widthOf(table));
}

export const runsUnder = (rule: Box, box: Box): boolean => rule.left < centreOf(box) && centreOf(box) < rule.right;
