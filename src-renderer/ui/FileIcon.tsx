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
import { PHOTO_EXTENSIONS, RECORDING_EXTENSIONS } from "../../src-shared/file-types.ts";

const endingIn = (extensions: readonly string[]): RegExp => new RegExp(`\\.(${extensions.join("|")})$`, "i");

const KINDS: [RegExp, string, LucideIcon][] = [
  [/\.pdf$/i, "pdf", FileText],
  [/\.(docx?|odt|rtf|pages)$/i, "document", FileText],
  [/\.(xls[xmb]?|numbers|ods|csv|tsv)$/i, "sheet", FileSpreadsheet],
  [/\.(pptx?|odp|key)$/i, "slides", Presentation],
  [endingIn([...PHOTO_EXTENSIONS, "tif", "tiff"]), "other", FileImage],
  [/\.(eml|mbox|msg)$/i, "other", Mail],
  [endingIn(RECORDING_EXTENSIONS), "other", AudioLines],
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
