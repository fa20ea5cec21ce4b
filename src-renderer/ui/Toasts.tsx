import { CircleAlert, CircleCheck, X } from "lucide-react";
import { createContext, type ReactNode, useMemo, useState } from "react";
import { hasCode, messageOf } from "../data/failure.ts";
import { Button, IconButton } from "./Button.tsx";
import { useProvided } from "./use-provided.ts";

interface Toast {
  text: string;
  failed: boolean;
  undo?(): unknown;
}

export interface Toasts {
  say(text: string, undo?: () => unknown): void;
  /** A failure stays on the screen until it is dismissed. */
  complain(error: unknown): void;
  /** Runs the work, and complains if it fails. */
  attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined>;
}

const SHOWN_MS = 4500;
const SHOWN_WITH_UNDO_MS = 12_000;
const MOST_SHOWN = 3;
const ToastContext = createContext<Toasts | undefined>(undefined);

export function useToasts(): Toasts {
  return useProvided(ToastContext);
}

export function ToastProvider({ children }: { children: ReactNode }): ReactNode {
  const [shown, setShown] = useState<Toast[]>([]);
  const toasts = useMemo(() => {
    const dismiss = (toast: Toast): void => setShown((all) => all.filter((other) => other !== toast));
    const show = (toast: Toast): void => {
      setShown((all) => [...all.filter(({ text }) => text !== toast.text), toast].slice(-MOST_SHOWN));
      if (!toast.failed) setTimeout(() => dismiss(toast), toast.undo ? SHOWN_WITH_UNDO_MS : SHOWN_MS);
    };
    const complain = (error: unknown): void => {
      if (!hasCode(error, "cancelled")) show({ text: messageOf(error), failed: true });
    };
    return {
      dismiss,
      complain,
      say: (text: string, undo?: () => unknown): void => show({ text, failed: false, undo }),
      async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
        try {
          return await work();
        } catch (error) {
          complain(error);
          return undefined;
        }
      },
    };
  }, []);

  return (
    <ToastContext value={toasts}>
      {children}
      <section className="toasts" aria-label="Messages" aria-live="polite">
        {shown.map((toast) => (
          <div key={toast.text} className="toast" data-failed={toast.failed}>
            {toast.failed ? <CircleAlert aria-hidden /> : <CircleCheck aria-hidden />}
            <p>{toast.text}</p>
            {toast.undo && (
              <Button
                small
                onClick={() => {
                  toasts.dismiss(toast);
                  toast.undo?.();
                }}
              >
                Undo
              </Button>
            )}
            <IconButton small icon={X} label="Dismiss" onClick={() => toasts.dismiss(toast)} />
          </div>
        ))}
      </section>
    </ToastContext>
  );
}
