import { distinctBy } from "../../../support/lists.ts";
import { isLedger } from "../../../tables/tables.ts";
import type { Context } from "../../context.ts";
import type { Finding, Report } from "../../evidence.ts";
import { tableReading } from "../compute/run.ts";
import { isSheet } from "../compute/table-choice.ts";

/** A report, with the passages that it cites. */
export async function findingOf(report: Report, step: string, { texts, draft }: Context): Promise<Finding> {
  draft.beginStep(step);
  const cited = report.sections.flatMap(({ lead, items = [] }) =>
    [lead, ...items].flatMap(({ citations = [] }) => citations),
  );
  return { report, hits: await texts.passagesAt(distinctBy(cited, ({ path }) => path)) };
}

/** Whether a grid or a sheet of invoices answers the question. The user keeps that, and may have corrected it. */
export async function isForTable(context: Context): Promise<boolean> {
  const tables = (await tableReading(context))?.plan?.tables ?? [];
  return tables.some((table) => isSheet(table) && !isLedger(table));
}
