import type { ReactNode } from "react";
import { useAction } from "../data/use-action.ts";
import { useDisk } from "../host/use-disk.ts";
import { Button, type ButtonProps } from "../ui/Button.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export function ImportButton(props: ButtonProps): ReactNode {
  const { say } = useToasts();
  const disk = useDisk();
  const act = useAction();

  async function choose(): Promise<void> {
    const [path] = await disk.pick("model");
    const model = path && (await act("models.import", { path }));
    if (model) say(`${model.name} now writes the answers.`);
  }
  return (
    <Button onClick={choose} {...props}>
      Use a .gguf file…
    </Button>
  );
}
