import type { ReactNode } from "react";
import type { Location } from "../../src-shared/contract/search.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import { FileIcon } from "../ui/FileIcon.tsx";
import { nameAmong } from "../ui/format.ts";

interface Props {
  location: Location;
  /** What it is listed with. A namesake there brings its folder into its name. */
  among?: readonly { path: string }[];
  /** Without the icon. */
  bare?: boolean;
}

/** A file's name and the place in it. */
export function SourceName({ location, among = [], bare }: Props): ReactNode {
  return (
    <span className="source-name">
      {!bare && <FileIcon path={location.path} />}
      <bdi className="truncate">
        {nameAmong(
          location.path,
          among.map(({ path }) => path),
        )}
      </bdi>{" "}
      <bdi className="truncate muted">{describePlace(location)}</bdi>
    </span>
  );
}
