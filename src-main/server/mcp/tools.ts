import { z } from "zod";
import { Answer, AskRequest, Citation, Sentence } from "../../../src-shared/contract/answer.ts";
import { FilePath, LibraryName } from "../../../src-shared/contract/call.ts";
import { Change, Comparison } from "../../../src-shared/contract/compare.ts";
import { PlacedBlock } from "../../../src-shared/contract/documents.ts";
import { Cell, ExtractRequest } from "../../../src-shared/contract/grids.ts";
import { type Client, contract } from "../../../src-shared/contract/index.ts";
import { FileInfo } from "../../../src-shared/contract/library.ts";
import { DocumentDate, Filter, SearchRequest, SearchResult } from "../../../src-shared/contract/search.ts";
import { Computation, TableQuery } from "../../../src-shared/contract/tables.ts";
import { describeChange } from "../../../src-shared/describe-change.ts";
import { Place } from "../../../src-shared/document.ts";

/** A reply has to fit in a model's context beside its other work. */
const READ_CHARACTERS = 30_000;
const READ_BLOCKS = 300;
const MOST_EXTRACTED = 100;
const CHANGES = { atOnce: 40, longestQuote: 600 };

/** A tool reaches the engine only through calls of the contract, so it reads nothing but what a library holds. */
export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** What it leaves out is dropped from the reply: offsets and scores would only cost the caller tokens. */
  output: Output;
  run(input: z.output<Input>, client: Client): Promise<z.input<Output>>;
}

function tool<Input extends z.ZodObject, Output extends z.ZodObject>(declaration: Tool<Input, Output>): Tool {
  return declaration;
}

const library = LibraryName.optional().describe("A name from list_libraries. Leave it out for the default library.");
const filter = Filter.optional().describe(
  "Only files that match every field given: `paths` (absolute files or folders), `types` (extensions, such as pdf), " +
    "`tags`, and the days `after` and `before` which they were last changed.",
);
const Located = Place.extend({ path: z.string(), title: z.string() });

const SEARCH = tool({
  name: "search",
  title: "Search files",
  description: "Find the passages of the user's files that best match a question or keywords, with file and page.",
  input: z.object({
    query: SearchRequest.shape.query
      .min(1)
      .describe("A question or keywords. Naming a document narrows the search to it."),
    library,
    filter,
    limit: z.number().int().min(1).max(50).default(8),
    mode: SearchRequest.shape.mode.describe("By words (keyword), by meaning (semantic), or both (hybrid)."),
  }),
  output: z.object({
    results: z.array(
      Located.extend(
        SearchResult.pick({
          headings: true,
          columns: true,
          text: true,
          score: true,
          date: true,
          newer: true,
          related: true,
        }).shape,
      ),
    ),
  }),
  run: (input, client) => client.call("search", input),
});

const ASK = tool({
  name: "ask",
  title: "Ask files",
  description:
    "Answer a question from the user's files with Footnote's own model. Each sentence is checked and comes with " +
    "verbatim quotes. Totals, counts and lists over tables are computed. `found` is false if the files do not hold the answer. Slower than search.",
  input: z.object({ question: AskRequest.shape.question, library, filter, effort: AskRequest.shape.effort }),
  output: Answer.pick({ found: true, text: true, coverage: true, confidence: true }).extend({
    disagreement: z.array(Located.extend({ quote: Citation.shape.quote, date: DocumentDate })).optional(),
    // Its rows are in the text.
    computation: Computation.pick({ value: true, description: true, matched: true, of: true, query: true }).optional(),
    sentences: z.array(
      Sentence.pick({
        text: true,
        support: true,
        loose: true,
        unchecked: true,
        reason: true,
        calculations: true,
      }).extend({
        citations: z.array(Located.extend({ quote: Citation.shape.quote })),
      }),
    ),
  }),
  run: (input, client) => client.call("ask", input),
});

const READ_DOCUMENT = tool({
  name: "read_document",
  title: "Read a document",
  description:
    "Read a document of a library, or some of its pages. A long one comes in parts: while the reply has " +
    "`nextOffset`, call again with that as `offset`.",
  input: z.object({
    path: FilePath.describe("A path from search or list_documents."),
    library,
    pages: contract["documents.blocks"].input.shape.pages.describe("Only these pages, counted from 1."),
    offset: z.number().int().min(0).default(0),
  }),
  output: z.object({
    title: z.string(),
    pages: z.number().optional(),
    blocks: z.array(Place.extend(PlacedBlock.pick({ kind: true, text: true }).shape)),
    nextOffset: z.number().optional(),
  }),
  async run(input, client) {
    const { title, pages } = await client.call("documents.open", input);
    const { blocks: all, total } = await client.call("documents.blocks", { ...input, limit: READ_BLOCKS });
    let characters = 0;
    const blocks = all.filter(({ text }, at) => {
      characters += text.length;
      return at === 0 || characters <= READ_CHARACTERS;
    });
    const next = input.offset + blocks.length;
    return { title, pages, blocks, nextOffset: next < total ? next : undefined };
  },
});

const LIST_LIBRARIES = tool({
  name: "list_libraries",
  title: "List libraries",
  description: "List the user's libraries, with how many documents each holds and whether it is still being indexed.",
  input: z.object({}),
  output: z.object({
    libraries: z.array(
      z.object({ name: z.string(), isDefault: z.boolean(), documents: z.number(), indexing: z.boolean() }),
    ),
  }),
  async run(_, client) {
    const { libraries } = await client.call("libraries.list", {});
    const described = libraries.map(async ({ name, isDefault }) => {
      const { documents, idle } = await client.call("status", { library: name });
      return { name, isDefault, documents, indexing: !idle };
    });
    return { libraries: await Promise.all(described) };
  },
});

const LIST_DOCUMENTS = tool({
  name: "list_documents",
  title: "List documents",
  description: "List the documents of a library, a page at a time. `total` counts all that match.",
  input: z.object({
    library,
    match: z.string().max(500).optional().describe("Part of a path or title."),
    tag: z.string().max(60).optional(),
    offset: z.number().int().min(0).default(0),
    limit: z.number().int().min(1).max(200).default(50),
  }),
  output: z.object({
    documents: z.array(
      FileInfo.pick({ path: true, title: true, pages: true, state: true, tags: true, problem: true }).extend({
        modified: z.string(),
      }),
    ),
    total: z.number(),
  }),
  async run(input, client) {
    const { files, total } = await client.call("files.list", input);
    return { documents: files.map((file) => ({ ...file, modified: new Date(file.modified).toISOString() })), total };
  },
});

const LIST_TABLES = tool({
  name: "list_tables",
  title: "List tables",
  description: "List the sheets and tables that query_table can compute from, with their columns.",
  input: z.object({
    library,
    filter,
    offset: z.number().int().min(0).default(0),
    limit: z.number().int().min(1).max(200).default(50),
  }),
  output: contract["tables.list"].output,
  run: (input, client) => client.call("tables.list", input),
});

const QUERY_TABLE = tool({
  name: "query_table",
  title: "Query a table",
  description:
    "Filter, group, add up, count or rank all the rows of a table, exactly. Use it rather than reading rows. " +
    "All conditions must hold, and any one of a condition's values will do. Dates are written as 2025, March, " +
    "Q1 2025 or 2025-03-04. Without `measure` the rows are listed. Tables with the same columns can be asked as one.",
  input: z.object({ library, query: TableQuery }),
  output: Computation.omit({ types: true, query: true }),
  run: (input, client) => client.call("tables.query", input),
});

const EXTRACT = tool({
  name: "extract",
  title: "Ask every file",
  description:
    "Put the same questions to each file, for a table of short values with verbatim quotes. Use it for " +
    '"each", "which have" and "which lack", where a search would miss files. A cell whose `state` is `blank` was not ' +
    `found in its file. It takes at most ${MOST_EXTRACTED} files at a time: narrow it with \`filter\`.`,
  input: ExtractRequest.pick({ columns: true, quotesOnly: true }).extend({ library, filter }),
  output: z.object({
    rows: z.array(
      z.object({
        path: z.string(),
        cells: z.array(Cell.extend({ citations: z.array(Place.extend({ quote: Citation.shape.quote })) })),
      }),
    ),
  }),
  run: (input, client) => client.call("extract", { ...input, mostFiles: MOST_EXTRACTED }),
});

const COMPARE = tool({
  name: "compare",
  title: "Compare two files",
  description:
    "List exactly what changed from one document of a library to another, in any two formats. Changes to figures, dates, " +
    "names and negations come first. While the reply has `nextOffset`, call again with that as `offset`.",
  input: z.object({
    before: FilePath.describe("The earlier file: a path from search or list_documents."),
    after: FilePath.describe("The later file."),
    library,
    offset: z.number().int().min(0).default(0),
  }),
  output: Comparison.pick({ outcome: true, summary: true, warnings: true }).extend({
    changes: z.array(
      Change.pick({ kind: true, flags: true }).extend({
        text: z.string(),
        before: Place.optional(),
        after: Place.optional(),
      }),
    ),
    nextOffset: z.number().optional(),
  }),
  async run({ offset, ...files }, client) {
    const { changes, ...rest } = await client.call("compare", files);
    const next = offset + CHANGES.atOnce;
    return {
      ...rest,
      changes: changes
        .slice(offset, next)
        .map((change) => ({ ...change, text: describeChange(change, CHANGES.longestQuote) })),
      nextOffset: next < changes.length ? next : undefined,
    };
  },
});

export const READING_TOOLS: readonly Tool[] = [
  SEARCH,
  ASK,
  READ_DOCUMENT,
  LIST_LIBRARIES,
  LIST_DOCUMENTS,
  LIST_TABLES,
  QUERY_TABLE,
  EXTRACT,
  COMPARE,
];

export const ADD_TEXT: Tool = tool({
  name: "add_text",
  title: "Add a text",
  description: "Keep a Markdown text in a library, where searches will find it. Nothing is overwritten.",
  input: z.object({
    name: z.string().min(1).max(190).describe("A file name, without a folder."),
    text: z.string().min(1).max(1_000_000),
    library,
    tags: contract["files.upload"].input.shape.tags,
  }),
  output: z.object({ path: z.string() }),
  run: ({ name, ...rest }, client) =>
    client.call("files.upload", { ...rest, name: /\.(md|txt)$/i.test(name) ? name : `${name}.md` }),
});
