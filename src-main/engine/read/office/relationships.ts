import path from "node:path";
import { type Element, findAll, readPart } from "../base/tree.ts";
import { resolvePart, type Zip } from "../base/zip.ts";

/** The links from one part of an Office Open XML file to its other parts. */
export class Relationships {
  private readonly links: { id: string; type: string; target: string }[];

  private constructor(part: string, list: Element) {
    this.links = findAll(list, "Relationship")
      .filter(({ attributes }) => attributes.TargetMode !== "External")
      .map(({ attributes: { Id = "", Type = "", Target = "" } }) => ({
        id: Id,
        type: path.posix.basename(Type),
        target: resolvePart(part, Target),
      }));
  }

  /** `part` is "" for the file as a whole. */
  static async of(zip: Zip, part: string): Promise<Relationships> {
    const list = path.posix.join(path.posix.dirname(part), "_rels", `${path.posix.basename(part)}.rels`);
    return new Relationships(part, await readPart(zip, list));
  }

  /** The part that an element's `r:id` names. */
  targetOf({ attributes }: Element): string | undefined {
    return this.target(Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1]);
  }

  target(id: string | undefined): string | undefined {
    return this.links.find((link) => link.id === id)?.target;
  }

  /** `type` is the last word of the relationship's type, such as `notesSlide`. */
  targets(type: string): string[] {
    return this.links.filter((link) => link.type === type).map((link) => link.target);
  }
}
