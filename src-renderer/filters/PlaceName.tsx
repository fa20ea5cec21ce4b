import { Folder } from "lucide-react";
import type { ReactNode } from "react";
import { FileIcon } from "../ui/FileIcon.tsx";
import { nameAmong } from "../ui/format.ts";
import type { FilterPlace } from "./use-places.ts";

export function PlaceName({
  place: { path, isFolder },
  among,
}: {
  place: FilterPlace;
  among: FilterPlace[];
}): ReactNode {
  return (
    <>
      {isFolder ? <Folder aria-hidden /> : <FileIcon path={path} />}
      <bdi className="truncate" title={path}>
        {nameAmong(
          path,
          among.map((other) => other.path),
        )}
      </bdi>
    </>
  );
}
