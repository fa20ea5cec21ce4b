import {
  BookOpen,
  FileCode,
  FileImage,
  FileSpreadsheet,
  FileText,
  type LucideIcon,
  Mail,
  Presentation,
} from "lucide-react";
import type { ReactNode } from "react";

const KINDS: [RegExp, string, LucideIcon][] = [
  [/\.pdf$/i, "pdf", FileText],
  [/\.(docx?|odt|rtf)$/i, "document", FileText],
  [/\.(xlsx?|ods|csv|tsv)$/i, "sheet", FileSpreadsheet],
  [/\.(pptx?|odp)$/i, "slides", Presentation],
  [/\.(png|jpe?g|tiff?)$/i, "other", FileImage],
  [/\.(eml|mbox)$/i, "other", Mail],
  [/\.epub$/i, "other", BookOpen],
  [/\.(json|html?|xml|[jt]sx?|py|rs|go|java|c|cpp|h)$/i, "other", FileCode],
];

export function FileIcon({ path }: { path: string }): ReactNode {
  const [, kind = "other", Icon = FileText] = KINDS.find(([pattern]) => pattern.test(path)) ?? [];
  return <Icon aria-hidden className="file-icon" data-kind={kind} />;
}
