declare module "word-extractor" {
  type Part = (options: { filterUnicode: boolean }) => string;

  export default class WordExtractor {
    extract(
      source: Buffer,
    ): Promise<
      Record<"getBody" | "getFootnotes" | "getEndnotes" | "getAnnotations" | "getTextboxes" | "getHeaders", Part>
    >;
  }
}
