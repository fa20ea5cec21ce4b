import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { addFiles, openTestEngine } from "../tests/support/engine.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";

const ROWS_A_MONTH = 80;
const REPEATS = 9;
const QUESTION = "How much did I spend in total?";

/** Monthly statements of one account, in two formats by turns, and what they spend in all. */
function statements(months: number): { files: Record<string, string>; spent: number } {
  const random = seededRandom("ledger");
  const money = (cents: number): string => (cents / 100).toFixed(2);
  let [balance, spent] = [100_000, 0];
  const files = Array.from({ length: months }, (_, month) => {
    const rows = Array.from({ length: ROWS_A_MONTH }, (_, row) => {
      const day = new Date(2015, month, 1 + Math.floor((row * 28) / ROWS_A_MONTH)).toLocaleDateString("sv");
      const cents = row === 0 ? 400_000 : -Math.ceil(random() * 10_000);
      const party = row === 0 ? "Pine Works" : `Shop ${String.fromCharCode(65 + random() * 26, 97 + random() * 26)}`;
      balance += cents;
      spent -= Math.min(0, cents);
      const amounts = month % 2 ? [money(cents)] : cents < 0 ? [money(-cents), ""] : ["", money(cents)];
      return [day, party, ...amounts, money(balance)].join(",");
    });
    const header = month % 2 ? "Date,Payee,Amount,Balance" : "Posted,Details,Paid out,Paid in,Balance";
    return [`statement ${month + 1}.csv`, [header, ...rows].join("\n")];
  });
  return { files: Object.fromEntries(files), spent: spent / 100 };
}

/** The whole of `ask`, past the cache of answers. The first time, the statements are read and joined too. */
async function timeAsking(months: number): Promise<{ first: number; again: number }> {
  const engine = await openTestEngine();
  try {
    const { files, spent } = statements(months);
    await addFiles(engine, files);
    const ask = async (): Promise<void> => {
      const { computation } = await engine.call("ask", { question: QUESTION, fresh: true });
      if (computation?.value !== spent || computation.ledger?.balance !== "agrees")
        throw new Error("The answer was not the proved total of every statement.");
    };
    const [first, times] = [await milliseconds(ask), [] as number[]];
    for (let run = 0; run < REPEATS; run++) times.push(await milliseconds(ask));
    return { first, again: median(times) };
  } finally {
    await engine.close();
  }
}

export const run: Benchmark = async () => {
  const [few, many] = [await timeAsking(12), await timeAsking(120)];
  return (["first", "again"] as const).map((when) => ({
    what: `a total over 120 monthly statements against 12, asked ${when === "first" ? "for the first time" : "again"}`,
    value: many[when] / few[when],
    target: { atMost: 12 },
    detail: `${many[when].toFixed(0)} ms against ${few[when].toFixed(0)} ms`,
  }));
};
