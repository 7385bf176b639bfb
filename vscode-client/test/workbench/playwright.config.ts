import { execFileSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

// Every wait is for a condition, so the generous limits cost nothing until a test fails.
export default defineConfig({
  testMatch: "*.spec.ts",
  testIgnore: "node_modules/**",
  outputDir: "../../build/results",
  reporter: "list",
  workers: 1,
  timeout: 600_000,
  expect: { timeout: 90_000 },
  use: {
    actionTimeout: 90_000,
    viewport: { width: 1280, height: 800 },
    deviceScaleFactor: 1.5,
    permissions: ["clipboard-read", "clipboard-write"],
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      // No host but our own has an address, so whatever passes here works offline.
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu", "--disable-quic"],
    },
  },
});
