// The rows of the library's bank statements, and the days that those cover.
import type { Citation } from "../../../../../src-shared/contract/answer.ts";
import { cents } from "../../../relations/ledger/balance.ts";
import type { LedgerAccount } from "../../../relations/ledger/ledger.ts";
import { isLedger } from "../../../tables/tables.ts";
import type { Context } from "../../context.ts";
import { citeRows } from "../compute/cite-rows.ts";
import { askedAsOne } from "../compute/table-choice.ts";
import type { Payment } from "./settle.ts";

export interface Row extends Payment {
  account?: LedgerAccount;
  citations: Citation[];
}

export interface Statements {
  rows: Row[];
  accounts: LedgerAccount[];
  paths: string[];
}

/** Of every account, since a bill may be paid from any. Money that only moved between them pays none. */
export async function statementsOf({ question, tables }: Context): Promise<Statements> {
  const { library, filter, signal } = question;
  const all = (await tables.within(library, filter, signal)).filter(isLedger);
  const found: Statements = { rows: [], accounts: [], paths: all.map(({ file }) => file.path) };
  for (const ledger of askedAsOne(all)) {
    const { movements, rows, accounts } = await tables.request("movements", ledger, {}, signal);
    found.accounts.push(...accounts);
    for (const [at, { day, amount, text, currency, kind, account }] of movements.entries()) {
      if (kind === "transfer" || kind === "card repayment") continue;
      const citations = citeRows(rows.slice(at, at + 1), ledger);
      found.rows.push({
        day,
        cents: cents(amount),
        text,
        currency,
        citations,
        account: accounts.find(({ name }) => name === account),
      });
    }
  }
  return found;
}
