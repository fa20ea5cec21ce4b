import type { ReactNode } from "react";
import type { Location } from "../../src-shared/contract/search.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName } from "../ui/format.ts";

/** A file's name and the place in it. `bare` leaves the icon out. */
export function SourceName({ location, bare }: { location: Location; bare?: boolean }): ReactNode {
  return (
    <span className="source-name">
      {!bare && <FileIcon path={location.path} />}
      <bdi className="truncate">{fileName(location.path)}</bdi>{" "}
      <bdi className="truncate muted">{describePlace(location)}</bdi>
    </span>
  );
}
