import { ocrFolder } from "../models/catalogue.ts";
import type { OpenLibrary } from "./open-library.ts";
import type { Shared } from "./shared.ts";

const LACKED_MODEL = "ocr.lackedModel";

/** Once the model that reads scans has arrived, queues what was read without it. Their text serves meanwhile. */
export function readScansAgain({ folders, settings, sql }: Shared, libraries: readonly OpenLibrary[]): void {
  const [lacksModel, lackedModel] = [!ocrFolder(folders.models), settings.recall(LACKED_MODEL) === true];
  if (lacksModel && !lackedModel) settings.rememberIfRoom(LACKED_MODEL, true);
  if (lacksModel || !lackedModel) return;
  sql.transaction(() => {
    for (const { state } of libraries) state.files.queueScans();
    settings.remember(LACKED_MODEL, undefined);
  });
}
