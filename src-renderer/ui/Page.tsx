import { type ReactNode, useId } from "react";

interface PageProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  /** The content scrolls by itself, as a long list does. */
  fills?: boolean;
  children: ReactNode;
}

/** The frame of each view but the chat. */
export function Page({ title, lead, actions, fills, children }: PageProps): ReactNode {
  return (
    <div className={fills ? "page fills" : "page"}>
      <div className="page-column">
        <header className="page-header">
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {actions && <div className="row">{actions}</div>}
          {lead && <p className="muted">{lead}</p>}
        </header>
        {children}
      </div>
    </div>
  );
}

interface SectionProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Section({ title, lead, actions, children }: SectionProps): ReactNode {
  const id = useId();
  return (
    <section className="section" aria-labelledby={id}>
      <div className="row">
        <div className="grow">
          <h2 id={id}>{title}</h2>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}
