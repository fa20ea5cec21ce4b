import path from "node:path";
import type { Filter } from "../../src-shared/contract/search.ts";
import type { Option, Options } from "./options.ts";

export const FILTER_OPTIONS: Record<string, Option> = {
  path: { value: "PATH", help: "Only this file or folder. May be repeated" },
  type: { value: "EXTENSION", help: "Only files of this type, such as pdf. May be repeated" },
  tag: { value: "TAG", help: "Only files with this tag. May be repeated" },
  after: { value: "YYYY-MM-DD", help: "Only files changed on or after this day" },
  before: { value: "YYYY-MM-DD", help: "Only files changed on or before this day" },
};

export function filterFrom(options: Options): Filter | undefined {
  if (!Object.keys(FILTER_OPTIONS).some((name) => options.flag(name))) return undefined;
  return {
    paths: options.list("path")?.map((each) => path.resolve(each)),
    types: options.list("type")?.map((each) => each.replace(/^\./, "").toLowerCase()),
    tags: options.list("tag"),
    after: options.text("after"),
    before: options.text("before"),
  };
}
