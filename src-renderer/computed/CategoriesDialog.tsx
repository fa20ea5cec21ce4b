import "./categories.css";
import { type ReactNode, useId, useState } from "react";
import type { CounterpartyInfo } from "../../src-shared/contract/categories.ts";
import type { TableRef } from "../../src-shared/contract/tables.ts";
import { count } from "../../src-shared/count.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Notice } from "../ui/Notice.tsx";

const MOST_SHOWN = 200;
const GIVEN_BY = { user: "You", file: "The file", model: "The chat model" };
/** As a category, each of these sets the kind of a counterparty's rows. */
const KINDS = ["Transfer", "Card repayment", "Refund", "Payment", "Income"];

interface RowProps {
  party: CounterpartyInfo;
  listId: string;
  onSet(category: string): Promise<unknown>;
}

function CategoryRow({ party: { name, rows, kinds, category = "", by }, listId, onSet }: RowProps): ReactNode {
  const [typed, setTyped] = useState<{ text: string; over: string }>();
  const text = typed?.over === category ? typed.text : category;
  const save = (): void => {
    if (text.trim() !== category) void onSet(text.trim()).then(() => text.trim() || setTyped(undefined));
  };
  return (
    <tr>
      <th scope="row" dir="auto">
        {name}
        <small>{`${count(rows, "row")}: ${kinds.join(", ")}`}</small>
      </th>
      <td>
        <input
          aria-label={`Category of ${name}`}
          dir="auto"
          list={listId}
          maxLength={100}
          value={text}
          onChange={(event) => setTyped({ text: event.target.value, over: category })}
          onBlur={save}
          onKeyDown={({ key }) => key === "Enter" && save()}
        />
      </td>
      <td>{by && GIVEN_BY[by]}</td>
    </tr>
  );
}

interface Props {
  tables: TableRef[];
  /** Works the answer out again. */
  onAskAgain(): void;
  onClose(): void;
}

/** The counterparties of some statements, each with a category that can be corrected. */
export function CategoriesDialog({ tables, onAskAgain, onClose }: Props): ReactNode {
  const { library } = useWorkspace();
  const [act, listId] = [useAction(), useId()];
  const [sought, setSought] = useState("");
  const [saving, setSaving] = useState<Promise<unknown>>();
  const { data, error } = useCall("categories.list", { library, tables }, { forgetAfterMs: 0 });
  const all = data?.counterparties ?? [];
  const found = all.filter(({ name, category = "" }) =>
    `${name}\n${category}`.toLowerCase().includes(sought.toLowerCase()),
  );
  const known = new Set([...all.flatMap(({ category }) => category ?? []).sort(), ...KINDS]);

  function set(counterparty: string, category: string): Promise<unknown> {
    const saved = act("categories.set", { library, tables, counterparty, category });
    setSaving(saved);
    return saved;
  }

  async function askAgain(): Promise<void> {
    await saving;
    onAskAgain();
    onClose();
  }

  return (
    <Dialog wide title="Categories" onClose={onClose}>
      <div className="stack">
        <p>What you type is kept, and a chat model never changes it. Type “Transfer” for an account of your own.</p>
        <input
          type="search"
          aria-label="Find a name or a category"
          placeholder="Find a name or a category"
          value={sought}
          onChange={(event) => setSought(event.target.value)}
        />
        {error && <Notice tone="warning">{error.message}</Notice>}
        <div className="result categories" aria-busy={!data && !error}>
          <table>
            <thead>
              <tr>
                <th>Counterparty</th>
                <th>Category</th>
                <th>Given by</th>
              </tr>
            </thead>
            <tbody>
              {found.slice(0, MOST_SHOWN).map((party) => (
                <CategoryRow
                  key={party.name}
                  party={party}
                  listId={listId}
                  onSet={(category) => set(party.name, category)}
                />
              ))}
            </tbody>
          </table>
        </div>
        {found.length > MOST_SHOWN && (
          <p>{`The ${MOST_SHOWN} commonest of ${count(found.length, "name")} are shown.`}</p>
        )}
        <datalist id={listId}>
          {[...known].map((category) => (
            <option key={category} value={category} />
          ))}
        </datalist>
        <div className="row end">
          <Button onClick={onClose}>Done</Button>
          <Button variant="primary" onClick={() => void askAgain()}>
            Work it out again
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
