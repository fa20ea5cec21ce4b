import { expect, test, vi } from "vitest";
import { explainFault, IndexDamage, outlastingLocks } from "../../../src-main/engine/library/store/faults.ts";

const fromLance = (words: string) => new Error(`lance error: LanceError(IO): Generic LocalFileSystem error: ${words}`);

test.each([
  ["win32", "Zugriff verweigert (os error 5)", "unreadable"],
  [
    "win32",
    "The process cannot access the file because it is being used by another process. (os error 32)",
    "unreadable",
  ],
  ["win32", "There is not enough space on the disk. (os error 112)", "disk-full"],
  ["win32", "Le chemin d’accès spécifié est introuvable. (os error 3)", "damaged"],
  ["darwin", "Operation not permitted (os error 1)", "unreadable"],
  ["linux", "Input/output error (os error 5)", "unreadable"],
  ["linux", "Too many open files (os error 24)", "unreadable"],
  ["linux", "something that nobody has seen yet", undefined],
])("on %s, '%s' is %s", (platform, words, code) => {
  const fault = explainFault(fromLance(words), undefined as never, { platform } as never);
  expect([fault.code, fault instanceof IndexDamage]).toEqual([code, code === "damaged"]);
});

test("a lock is waited out, and no other fault is", async () => {
  const locked = vi.fn().mockRejectedValueOnce(fromLance("(os error 32)")).mockResolvedValue("rows");
  expect(await outlastingLocks(locked, "win32")).toBe("rows");
  const full = vi.fn().mockRejectedValue(fromLance("(os error 112)"));
  await expect(outlastingLocks(full, "win32")).rejects.toThrow("112");
  expect(full).toHaveBeenCalledOnce();
});
