// Sorts statements into accounts.
import path from "node:path";
import { groupBy } from "../../support/lists.ts";
import type { TableSource } from "../../tables/dataset/types.ts";
import { mayBeOneCurrency } from "../../text/facts/currencies.ts";
import { carriesOn, overlapOf } from "./overlap.ts";
import { isSameId } from "./printed.ts";
import { seriesOf } from "./statements.ts";
import type { Account, Statement } from "./types.ts";

/** What speaks for two statements being of one account, the strongest first. */
const LINKS = ["proved", "series", "header", "folder"] as const;
type Link = (typeof LINKS)[number];

interface Known {
  statement: Statement;
  series: string;
  folder: string;
}

/** An account's name can't be held against another's number. */
function compareIds({ ids }: Statement, { ids: others }: Statement): "same" | "different" | undefined {
  const pairs = ids.flatMap((id) =>
    others.flatMap((other) => (/^\d/.test(id) === /^\d/.test(other) ? isSameId(id, other) : [])),
  );
  return pairs.length === 0 ? undefined : pairs.includes(true) ? "same" : "different";
}

/** `never` keeps two apart whatever else joins them, and `unlikely` unless that is proof. */
function linkBetween(one: Known, other: Known): Link | "never" | "unlikely" | undefined {
  const [a, b] = [one.statement, other.statement];
  const ids = compareIds(a, b);
  if (ids === "different" || !mayBeOneCurrency(a.currency, b.currency)) return "never";
  if (ids === "same") return "proved";
  if ((carriesOn(a, b) && a.proof.closing !== 0) || (carriesOn(b, a) && b.proof.closing !== 0)) return "proved";
  const { isSure, repeated, unmatched } = overlapOf(a, b);
  if (isSure) return "proved";
  if (unmatched.length > repeated.length || a.isCard !== b.isCard) return "unlikely";
  if (a.format === b.format) return one.series === other.series ? "series" : "header";
  return one.folder === other.folder ? "folder" : undefined;
}

export function findAccounts(statements: readonly Statement[]): Account[] {
  const known = statements
    .toSorted((a, b) => a.span.from - b.span.from || b.span.to - a.span.to)
    .map((statement) => {
      const source = statement.sources[0] as TableSource;
      return { statement, series: seriesOf(source), folder: path.dirname(source.path) };
    });
  // By the later of each pair.
  const links = known.map((one, at) => known.slice(0, at).map((other) => linkBetween(other, one)));
  const linkOf = (a: number, b: number): ReturnType<typeof linkBetween> => links[Math.max(a, b)]?.[Math.min(a, b)];
  const members = known.map((_, at) => [at]);
  const joins: { later: number; link: Link }[] = [];
  for (const link of LINKS) {
    const forbids = (a: number, b: number): boolean =>
      linkOf(a, b) === "never" || (link !== "proved" && linkOf(a, b) === "unlikely");
    for (const [later, own] of links.entries()) {
      const refused = new Set<number[]>();
      for (let earlier = later - 1; earlier >= 0; earlier--) {
        const [a = [], b = []] = [members[earlier], members[later]];
        if (own[earlier] !== link || a === b || refused.has(a)) continue;
        if (a.some((one) => b.some((other) => forbids(one, other)))) {
          refused.add(a);
          continue;
        }
        a.push(...b);
        for (const each of b) members[each] = a;
        joins.push({ later, link });
      }
    }
  }
  // Likeness is enough, unless another account is as alike.
  const isAssumed = ({ later, link }: (typeof joins)[number]): boolean =>
    link === "folder" ||
    (link !== "proved" && known.some((_, other) => members[other] !== members[later] && linkOf(later, other) === link));
  const assumed = joins.filter(isAssumed).flatMap(({ later }) => known[later]?.statement ?? []);
  return [...groupBy([...known.entries()], ([at]) => members[at]).values()].map((own) => {
    const statements = own.map(([, { statement }]) => statement);
    return { statements, assumed: new Set(assumed.filter((each) => statements.includes(each))) };
  });
}
