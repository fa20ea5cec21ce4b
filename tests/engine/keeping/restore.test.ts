import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, test } from "vitest";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { engineFor } from "./support.ts";

const newBackup = () => path.join(scratchFolder(), "b.fnb");
/** It counts as another computer, and `fetch` refuses the port without trying it. */
const FAR = { url: "https://0.0.0.0:9/v1", model: "far" };

test("an earlier backup is replaced only on request, and a killed one's draft is cleared", async () => {
  const [engine, backup] = [await engineFor(), newBackup()];
  fs.writeFileSync(`${backup}.4321.part`, "half");
  await engine.call("backup.create", { path: backup, passphrase: "open sesame" });
  expect(fs.readdirSync(path.dirname(backup))).toEqual(["b.fnb"]);
  await expect(engine.call("backup.create", { path: backup })).rejects.toMatchObject({
    code: "conflict",
  });
  await expect(engine.call("backup.inspect", { path: backup })).rejects.toThrow(/passphrase/);
  await engine.call("backup.create", { path: backup, overwrite: true });
  expect(await engine.call("backup.inspect", { path: backup })).toMatchObject({ uploadsLost: [] });
});

test("a revoked token stays revoked", async () => {
  const [engine, backup] = [await engineFor(), newBackup()];
  const [revoked, kept] = [
    await engine.call("tokens.create", { name: "a" }),
    await engine.call("tokens.create", { name: "b" }),
  ];
  await engine.call("backup.create", { path: backup });
  await engine.call("tokens.revoke", { id: revoked.id });
  await engine.call("backup.restore", { path: backup });
  await expect(engine.call("tokens.verify", { token: revoked.token })).rejects.toMatchObject({ code: "unauthorized" });
  expect(await engine.call("tokens.verify", { token: kept.token })).toMatchObject({ name: "b" });
});

test("so does one that was revoked before the upgrade", async () => {
  const [engine, backup] = [await engineFor(), path.join(ROOT, "tests/fixtures/backup-1.fnb")];
  await engine.call("backup.restore", { path: backup });
  await engine.close();
  // As if format 1 had deleted the token, and the folder had then been upgraded.
  const database = new DatabaseSync(path.join(engine.home, "footnote.sqlite"));
  database.exec(
    "DELETE FROM tokens; UPDATE settings SET value = json_set(value, '$.hashes', json('[]')) WHERE key = 'tokens.atUpgrade'",
  );
  database.close();
  const again = await engineFor({ home: engine.home });
  await again.call("backup.restore", { path: backup });
  expect((await again.call("tokens.list", {})).tokens).toEqual([]);
});

test("the backup's choice of model holds at once, but nothing goes off the machine unless that is allowed", async () => {
  const [engine, far, near, none] = [await engineFor(), newBackup(), newBackup(), newBackup()];
  const runtime = () => engine.call("models.runtime", {});
  for (const [file, endpoint] of [
    [far, FAR],
    [near, { url: "http://127.0.0.1:9/v1", model: "near" }],
    [none, null],
  ] as const) {
    await engine.call("models.connect", { endpoint });
    await engine.call("backup.create", { path: file });
  }
  await engine.call("backup.restore", { path: near });
  expect((await runtime()).endpoint?.model).toBe("near");
  expect(await engine.call("backup.restore", { path: far })).toMatchObject({ destinations: [FAR.url] });
  expect(await runtime()).toEqual({ state: "none", savedEndpoint: FAR });
  await engine.call("backup.restore", { path: far, allowRemote: true });
  expect((await runtime()).endpoint).toMatchObject({ ...FAR, leavesMachine: true });
  await engine.call("backup.restore", { path: none });
  expect(await runtime()).toEqual({ state: "none" });
});

test("the uploads that a restore would delete are named first", async () => {
  const [engine, backup] = [await engineFor(), newBackup()];
  await engine.call("files.upload", { name: "old", text: "Old." });
  await engine.call("backup.create", { path: backup });
  const { path: newer } = await engine.call("files.upload", { name: "new", text: "New." });
  expect(await engine.call("backup.inspect", { path: backup })).toEqual({ uploadsLost: [newer], destinations: [] });
  expect(fs.existsSync(newer)).toBe(true);
  expect((await engine.call("backup.restore", { path: backup })).uploadsLost).toEqual([newer]);
});

test("choosing a local model keeps the server's set-up, and stale instructions replace no newer ones", async () => {
  const engine = await engineFor();
  await engine.call("models.connect", { endpoint: FAR });
  expect(await engine.call("models.use", { id: null })).toEqual({ state: "none", savedEndpoint: FAR });
  await engine.call("settings.update", { instructions: "New.", instructionsWere: "" });
  await expect(engine.call("settings.update", { instructions: "Stale.", instructionsWere: "" })).rejects.toMatchObject({
    code: "conflict",
  });
  expect((await engine.call("settings.get", {})).instructions).toBe("New.");
});
