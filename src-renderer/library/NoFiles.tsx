import { FolderOpen } from "lucide-react";
import type { ReactNode } from "react";
import { Empty } from "../ui/Notice.tsx";
import { AddButtons, SampleButton } from "./AddButtons.tsx";

export function NoFiles(): ReactNode {
  return (
    <Empty icon={FolderOpen} title="No files yet" actions={<AddButtons />}>
      Drop files or folders on this window, or <SampleButton />.
    </Empty>
  );
}
