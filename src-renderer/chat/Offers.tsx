import type { ReactNode } from "react";
import type { Exchange, Offer } from "../../src-shared/contract/answer.ts";
import { LanguageSuggestion } from "../search/LanguageSuggestion.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { CheckerOffer } from "./CheckerOffer.tsx";
import { useAsk } from "./use-asking.tsx";

const LABELS = { "all-files": "Ask all files", thorough: "Ask thoroughly", search: "Open in Search" };

/** What may find an answer, or check one. */
export function Offers({ chatId, exchange }: { chatId: string; exchange: Exchange }): ReactNode {
  const ask = useAsk();
  const { go } = useWorkspace();
  const { question, filter, answer } = exchange;
  if (!answer.offers) return null;

  function take(offer: Offer): void {
    const again = { question, filter, replace: answer.id };
    if (offer.kind === "search") go({ view: "search", query: offer.query, searchFilter: filter ?? {} });
    else if (offer.kind === "spelling") void ask({ ...again, question: offer.question }, chatId);
    else if (offer.kind === "thorough") void ask({ ...again, effort: "thorough" }, chatId);
    else {
      go({ chatFilter: {} });
      void ask({ ...again, filter: undefined }, chatId);
    }
  }

  const language = answer.offers.find((offer) => offer.kind === "multilingual");
  const checker = answer.offers.find((offer) => offer.kind === "checker");
  const others = answer.offers.filter((offer) => offer.kind !== "multilingual" && offer.kind !== "checker");
  return (
    <>
      {language && (
        <LanguageSuggestion embedder={language.embedder}>
          Some of your files are in {new Intl.ListFormat("en-GB").format(language.languages)}. The search model can't
          match a question in one language with a file in another.
        </LanguageSuggestion>
      )}
      {checker && <CheckerOffer id={checker.model} />}
      {others.length > 0 && (
        <div className="row offers">
          {others.map((offer) => (
            <Button key={offer.kind} onClick={() => take(offer)}>
              <span className="truncate">
                {offer.kind === "spelling" ? `Ask “${offer.question}”` : LABELS[offer.kind]}
              </span>
            </Button>
          ))}
        </div>
      )}
    </>
  );
}
