import type { ReactNode } from "react";
import { CopyButton } from "../ui/CopyButton.tsx";

export function Snippet({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <div className="snippet">
      <pre className="code">{text}</pre>
      <CopyButton label={label} text={text} />
    </div>
  );
}
