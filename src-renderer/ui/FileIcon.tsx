import {
  AudioLines,
  BookOpen,
  CalendarDays,
  Captions,
  Contact,
  FileArchive,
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
  [/\.(docx?|odt|rtf|pages)$/i, "document", FileText],
  [/\.(xls[xmb]?|numbers|ods|csv|tsv)$/i, "sheet", FileSpreadsheet],
  [/\.(pptx?|odp|key)$/i, "slides", Presentation],
  [/\.(png|jpe?g|tiff?|hei[cf]|webp|avif)$/i, "other", FileImage],
  [/\.(eml|mbox|msg)$/i, "other", Mail],
  [/\.(mp[34]|m4[abv]|aac|wav|flac|og[ga]|opus|mov|webm|mk[av])$/i, "other", AudioLines],
  [/\.zip$/i, "other", FileArchive],
  [/\.(srt|vtt)$/i, "other", Captions],
  [/\.ics$/i, "other", CalendarDays],
  [/\.vcf$/i, "other", Contact],
  [/\.epub$/i, "other", BookOpen],
  [/\.(json|html?|xml|[jt]sx?|py|rs|go|java|c|cpp|h)$/i, "other", FileCode],
];

export function FileIcon({ path }: { path: string }): ReactNode {
  const [, kind = "other", Icon = FileText] = KINDS.find(([pattern]) => pattern.test(path)) ?? [];
  return <Icon aria-hidden className="file-icon" data-kind={kind} />;
}
