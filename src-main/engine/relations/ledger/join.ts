// Joins an account's statements, with each payment once.
import { count } from "../../../../src-shared/count.ts";
import { coverageOf, periodOf } from "./coverage.ts";
import type { LedgerAccount } from "./ledger.ts";
import { overlapOf } from "./overlap.ts";
import type { Account, Entry } from "./types.ts";

function accountName({ statements }: Account): string {
  const [id] = statements.flatMap(({ ids }) => ids);
  const currency = statements.find((each) => each.currency)?.currency;
  const name = id === undefined ? (statements[0]?.name ?? "") : /^\d+$/.test(id) ? `…${id.slice(-4)}` : id;
  return currency ? `${name} (${currency})` : name;
}

/** `repeated` has the entries that an earlier statement has too. */
export function joinAccount(account: Account): { joined: LedgerAccount; repeated: Set<Entry> } {
  const { statements, assumed } = account;
  const repeated = new Set<Entry>();
  const doubts: LedgerAccount["doubts"] = [];
  const doubt = (entries: readonly Entry[], text: string): void => {
    const days = entries.map(({ day }) => day).sort((a, b) => a - b);
    doubts.push({ from: days[0] ?? 0, to: days.at(-1) ?? 0, text });
  };
  for (const [at, statement] of statements.entries()) {
    for (const earlier of statements.slice(0, at)) {
      const { repeated: own, isSure, unmatched } = overlapOf(earlier, statement);
      const both = `${earlier.name} and ${statement.name}`;
      for (const entry of own) repeated.add(entry);
      const isOneDay = own[0]?.day === own.at(-1)?.day && own.some(({ balance }) => balance === null);
      if (own.length > 0 && (!isSure || isOneDay))
        doubt(
          own,
          `${both} have ${count(own.length, "row")} alike, taken for the same. They may be different payments.`,
        );
      if (unmatched.length > 0)
        doubt(
          unmatched,
          `${both} differ by ${count(unmatched.length, "row")} on days that both cover. The rows of both count.`,
        );
    }
    for (const text of statement.doubts) doubt(statement.entries, text);
  }
  const [unproved] = statements.filter((statement) => assumed.has(statement));
  if (unproved && statements.length > 1)
    doubt(
      statements.flatMap(({ entries }) => entries),
      `${unproved.name} was taken for the same account as the other statements, although no number or balance shows that.`,
    );
  const { breaks, ...coverage } = coverageOf(statements, repeated);
  const summaries = statements.map((each) => ({
    name: each.name,
    period: periodOf(each),
    proof: each.proof,
    remarks: each.remarks,
    isBreak: breaks.includes(each),
  }));
  const repeats = [...repeated].map(({ day }) => day);
  return { joined: { ...coverage, statements: summaries, name: accountName(account), repeats, doubts }, repeated };
}
