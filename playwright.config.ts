import { defineConfig } from "@playwright/test";

export default defineConfig({
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  projects: [
    { name: "window", testDir: "tests/window" },
    { name: "packaged", testDir: "tests/packaged", timeout: 300_000 },
    { name: "smoke", testDir: "tests/smoke", timeout: 900_000 },
    { name: "npm-package", testDir: "tests/npm-package", timeout: 900_000 },
  ],
});
