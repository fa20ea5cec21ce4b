import { ChevronRight, Shapes } from "lucide-react";
import type { ReactNode } from "react";
import type { Overview } from "../../src-shared/contract/search.ts";
import { Suggestions } from "../chat/Suggestions.tsx";
import { PassageList } from "../search/PassageList.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { count } from "../ui/format.ts";
import { Empty, Failed, Working } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { useOverview } from "./use-overview.ts";

function Topics({ topics }: Pick<Overview, "topics">): ReactNode {
  const largest = Math.max(...topics.map(({ share }) => share));
  return (
    <Section title="Topics" lead="Passages that speak of the same thing, and their share of the library.">
      <div className="card rows topics">
        {topics.map(({ label, share, passages }) => (
          <details key={label} name="topic">
            <summary>
              <ChevronRight aria-hidden />
              <bdi className="truncate grow">{label}</bdi>
              <span className="topic-bar">
                <span style={{ width: `${(share / largest) * 100}%` }} />
              </span>
              <span className="caption">{Math.max(1, Math.round(share * 100))}%</span>
            </summary>
            <PassageList label={`Passages on ${label}`} passages={passages} />
          </details>
        ))}
      </div>
    </Section>
  );
}

function Names({ names, sampled }: Pick<Overview, "names" | "sampled">): ReactNode {
  const { go } = useWorkspace();
  const find = (...sought: string[]): void =>
    go({ view: "search", query: sought.map((name) => `"${name}"`).join(" "), searchFilter: {} });
  return (
    <Section
      title="Names that recur"
      lead="Each with the names that are found near it. Choose one to see its passages."
    >
      <ul className="names">
        {names.map(({ name, count: mentions, related }) => (
          <li key={name} className="card">
            <div className="row">
              <button type="button" className="truncate grow file-name" onClick={() => find(name)}>
                <bdi>{name}</bdi>
              </button>
              <span className="caption">
                {sampled && "about "}
                {count(mentions, "time")}
              </span>
            </div>
            <div className="row">
              {related.map((other) => (
                <button
                  key={other}
                  type="button"
                  className="chip"
                  aria-label={`${other} with ${name}`}
                  onClick={() => find(name, other)}
                >
                  <bdi className="truncate">{other}</bdi>
                </button>
              ))}
            </div>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function OverviewTab(): ReactNode {
  const { data, error, isFetching } = useOverview();
  if (error) return <Failed error={error} />;
  if (!data && isFetching) return <Working>Looking through the library…</Working>;
  const { topics = [], names = [], questions = [] } = data ?? {};
  if (topics.length + names.length + questions.length === 0) {
    return (
      <Empty icon={Shapes} title="No overview yet">
        Topics and names show here once enough files have been read.
      </Empty>
    );
  }
  return (
    <>
      {topics.length > 0 && <Topics topics={topics} />}
      {names.length > 0 && <Names names={names} sampled={data?.sampled} />}
      {questions.length > 0 && (
        <Section title="Questions to start with">
          <Suggestions questions={questions} />
        </Section>
      )}
    </>
  );
}
