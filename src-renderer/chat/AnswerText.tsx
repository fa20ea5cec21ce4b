import { type ComponentProps, createContext, memo, type NamedExoticComponent, type ReactNode } from "react";
import Markdown, { type Components, type ExtraProps } from "react-markdown";
import remarkGfm from "remark-gfm";
import type { Citation, Sentence } from "../../src-shared/contract/answer.ts";
import { faultOf } from "../../src-shared/describe-verdict.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useProvided } from "../ui/use-provided.ts";
import { isViewed } from "../viewer/viewing.ts";
import { CalculationMark, CitationMark, FaultMark, LooseMark } from "./Marks.tsx";
import { markSentences } from "./mark-sentences.ts";
import { notesFor } from "./notes.ts";

interface Props {
  text: string;
  sentences: Sentence[];
  notes: Citation[];
}

const AnswerContext = createContext<Props | undefined>(undefined);

function SentenceSpan({ node, children }: ComponentProps<"span"> & ExtraProps): ReactNode {
  const { sentences, notes } = useProvided(AnswerContext);
  const { viewing } = useWorkspace();
  const sentence = sentences[Number(node?.properties.dataSentence)];
  if (!sentence) return children;
  const viewed = sentence.citations.some((citation) => isViewed(viewing, citation));
  return (
    <>
      <span className="sentence" data-support={sentence.support} data-fault={faultOf(sentence)} data-viewed={viewed}>
        {children}
      </span>
      {node?.properties.dataLast && (
        <span className="marks">
          {notesFor(sentence, notes).map((index) => (
            <CitationMark key={index} notes={notes} index={index} />
          ))}
          {sentence.calculations && <CalculationMark calculations={sentence.calculations} />}
          {sentence.loose && <LooseMark />}
          <FaultMark sentence={sentence} />
        </span>
      )}
    </>
  );
}

function Heading({ children }: { children?: ReactNode }): ReactNode {
  return <h3 dir="auto">{children}</h3>;
}

/** A file can put words in the model's mouth, so nothing in an answer loads or leads anywhere. */
const COMPONENTS: Components = {
  span: SentenceSpan,
  a: ({ children }) => children,
  img: ({ alt }) => alt,
  input: ({ checked }) => (checked ? "☑" : "☐"),
  p: ({ children }) => <p dir="auto">{children}</p>,
  ul: ({ children }) => <ul dir="auto">{children}</ul>,
  ol: ({ children, start }) => (
    <ol dir="auto" start={start}>
      {children}
    </ol>
  ),
  h1: Heading,
  h2: Heading,
  h3: Heading,
  h4: Heading,
  h5: Heading,
  h6: Heading,
};

export const AnswerText: NamedExoticComponent<Props> = memo(function AnswerText(props: Props): ReactNode {
  const { text, sentences } = props;
  return (
    <AnswerContext value={props}>
      <div className="answer">
        <Markdown
          remarkPlugins={[[remarkGfm, { singleTilde: false }]]}
          rehypePlugins={[[markSentences, { source: text, sentences }]]}
          components={COMPONENTS}
        >
          {text}
        </Markdown>
      </div>
    </AnswerContext>
  );
});
