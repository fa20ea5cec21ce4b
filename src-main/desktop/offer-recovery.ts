import { dialog } from "electron";
import { describeCopy, lastGoodCopy } from "../engine/storage/start-up.ts";
import { recover } from "../session/recover.ts";

/** Resolves to whether there is a database to start on now. */
export async function offerRecovery(home: string): Promise<boolean> {
  const copy = await lastGoodCopy(home);
  const buttons = [...(copy ? ["Use the copy"] : []), "Start afresh", "Quit"];
  const offer = copy
    ? `Footnote can go back to ${describeCopy(copy)}. Chats and changes since then are lost.`
    : "There is no good copy of it.";
  const { response } = await dialog.showMessageBox({
    type: "warning",
    message: "Footnote's database is damaged.",
    detail: `${offer} If you start afresh, you can restore a backup in Settings. What is damaged is moved to a folder in ${home}, and your own files are not touched.`,
    buttons,
    cancelId: buttons.length - 1,
  });
  if (buttons[response] === "Quit") return false;
  await recover(home, { empty: buttons[response] === "Start afresh" });
  return true;
}
