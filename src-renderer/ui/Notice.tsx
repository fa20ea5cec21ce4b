import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

interface NoticeProps {
  tone?: keyof typeof ICONS;
  icon?: LucideIcon;
  /** The button that does what the text advises. */
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = "info", icon: Icon = ICONS[tone], action, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : "note"}>
      <Icon aria-hidden />
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Failed({ error }: { error: Error | null }): ReactNode {
  return error && <Notice tone="error">{error.message}</Notice>;
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  actions?: ReactNode;
  children?: ReactNode;
}

/** Stands where there is nothing to show, and says what to do next. */
export function Empty({ icon: Icon, title, actions, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <h2>{title}</h2>
      <p>{children}</p>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

export function Working({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="working" role="status">
      <span className="spinner" />
      {children}
    </p>
  );
}
