import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { fromBase64 } from "../host/uploads.ts";
import { useDisk } from "../host/use-disk.ts";
import { Button } from "../ui/Button.tsx";
import { Menu } from "../ui/Menu.tsx";
import { useToasts } from "../ui/Toasts.tsx";

const FORMATS = { xlsx: "Excel workbook", csv: "CSV file" } as const;
type Format = keyof typeof FORMATS;

interface Props {
  write(format: Format): Promise<{ fileName: string; base64: string }>;
  /** What to say once it is saved. */
  done: string;
}

/** Saves a spreadsheet that the engine writes. */
export function ExportMenu({ write, done }: Props): ReactNode {
  const [disk, { say, attempt }] = [useDisk(), useToasts()];

  async function save(format: Format): Promise<void> {
    const { fileName, base64 } = await write(format);
    if (await disk.saveFile(fileName, fromBase64(base64))) say(done);
  }

  return (
    <Menu
      label="Export"
      items={(["xlsx", "csv"] as const).map((format) => ({
        label: FORMATS[format],
        run: () => attempt(() => save(format)),
      }))}
      trigger={(props) => (
        <Button {...props} small icon={Download}>
          Export
        </Button>
      )}
    />
  );
}
