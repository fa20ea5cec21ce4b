import { FilePlus2, FolderPlus, Globe } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/Button.tsx";
import { useAdding } from "./use-adding.ts";
import { useFetchPage } from "./use-fetch-page.ts";

export function AddButtons(): ReactNode {
  const fetchPage = useFetchPage();
  const adding = useAdding();
  return (
    <>
      <Button variant="primary" icon={FolderPlus} onClick={() => adding.pick("folder")}>
        Add a folder
      </Button>
      <Button icon={FilePlus2} onClick={() => adding.pick("files")}>
        Add files
      </Button>
      <Button icon={Globe} onClick={() => fetchPage.offer()}>
        Add a web page
      </Button>
    </>
  );
}

export function SampleButton(): ReactNode {
  const adding = useAdding();
  return (
    <button type="button" className="link" onClick={adding.addSamples}>
      try the sample library
    </button>
  );
}
