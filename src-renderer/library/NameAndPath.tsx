import type { ReactNode } from "react";
import { fileName } from "../ui/format.ts";

export function NameAndPath({ path }: { path: string }): ReactNode {
  return (
    <>
      <strong className="truncate">
        <bdi>{fileName(path)}</bdi>
      </strong>
      <p className="caption truncate" title={path}>
        {path}
      </p>
    </>
  );
}
