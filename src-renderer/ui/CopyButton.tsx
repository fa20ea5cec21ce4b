import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { IconButton } from "./Button.tsx";
import { useToasts } from "./Toasts.tsx";

export function CopyButton({ label, text }: { label: string; text: string }): ReactNode {
  const { attempt } = useToasts();
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1600);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    setCopied(true);
  }
  return (
    <IconButton small icon={copied ? Check : Copy} label={copied ? "Copied" : label} onClick={() => attempt(copy)} />
  );
}
