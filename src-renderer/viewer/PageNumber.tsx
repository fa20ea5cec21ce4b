import { type ReactNode, useState } from "react";

interface Props {
  page: number;
  pages: number;
  onGo(page: number): void;
}

/** Shows the page in sight, and goes to the one that is typed. */
export function PageNumber({ page, pages, onGo }: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <form
      className="page-number"
      onSubmit={(event) => {
        event.preventDefault();
        if (typed) onGo(Math.min(pages, Math.max(1, Number(typed))));
        setTyped(undefined);
      }}
    >
      <label>
        Page{" "}
        <input
          inputMode="numeric"
          value={typed ?? page}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setTyped(event.target.value.replace(/\D/g, "").slice(0, 6))}
          onBlur={() => setTyped(undefined)}
        />
      </label>{" "}
      of {pages}
    </form>
  );
}
