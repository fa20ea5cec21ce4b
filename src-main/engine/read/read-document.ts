import path from "node:path";
import type { Document } from "../../../src-shared/document.ts";
import { extensionOf } from "../support/extension.ts";
import { addAttachment } from "./base/attachments.ts";
import { DocumentBuilder } from "./base/builder.ts";
import { checkDepth, type Unpacked, withMembers } from "./base/members.ts";
import { empty } from "./base/problems.ts";
import type { Container, Content, ReadContext, ReadOptions } from "./base/types.ts";
import { examine } from "./examine.ts";
import { loadContent } from "./load-content.ts";
import { locate } from "./locate.ts";
import { asProblem, formatOf } from "./refusals.ts";

/** Where a file lies in the outermost one. All that lie in it share `unpacked`. */
interface Nesting {
  depth: number;
  unpacked: Unpacked;
}

const outermost = (): Nesting => ({ depth: 0, unpacked: { members: 0, bytes: 0 } });

function contextOf(options: ReadOptions, { depth, unpacked }: Nesting): ReadContext {
  const readMember = async (content: Content): Promise<Document> => {
    checkDepth(depth + 1);
    return readWhole(content, options, { depth: depth + 1, unpacked });
  };
  return { ...options, readMember };
}

/** For a reader that is called by name. */
export const readContext = (options: ReadOptions): ReadContext => contextOf(options, outermost());

/** A container's members are listed, and not read. Throws a `FootnoteError` whose code is a `ProblemCode`. */
export async function readOwnText(content: Content, options: ReadOptions, nesting = outermost()): Promise<Container> {
  if (content.bytes.length === 0) throw empty();
  try {
    const file = await examine(content);
    const document = await (await formatOf(file)).read(file, contextOf(options, nesting));
    if (document.blocks.length === 0 && !document.awaitingOcr?.length) throw empty();
    return document;
  } catch (error) {
    throw asProblem(error, extensionOf(content.name));
  }
}

async function readWhole(content: Content, options: ReadOptions, nesting: Nesting): Promise<Document> {
  const { members, ...own } = await readOwnText(content, options, nesting);
  if (!members) return own;
  Object.assign(nesting.unpacked, withMembers(nesting.unpacked, members));
  const builder = new DocumentBuilder(options);
  builder.title = own.title;
  builder.embed(own);
  for (const member of members) {
    builder.place = { part: member.name };
    await addAttachment(builder, member, contextOf(options, nesting));
  }
  return builder.finish(own.format);
}

/** Reads content that is in memory, with all that it holds. Throws a `FootnoteError` whose code is a `ProblemCode`. */
export function readContent(content: Content, options: ReadOptions): Promise<Document> {
  return readWhole(content, options, outermost());
}

/** Reads a file in this process. Its path may lead into an archive. */
export async function readDocument(file: string, options: ReadOptions): Promise<Document> {
  return readContent(await loadContent(locate(path.resolve(file)), options.password), options);
}
