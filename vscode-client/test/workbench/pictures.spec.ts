/** The pictures of the manual, which `make screenshots` copies to docs/images. */

import { expect } from "@playwright/test";

import { PYTHON } from "./code-server";
import { test } from "./workbench";

const MODELS = `# Toda's chain of masses and exponential springs
system toda
  u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])

# Volterra's predators and prey
system volterra
  u'[n] = u[n]*(v[n] - v[n-1])
  v'[n] = v[n]*(u[n+1] - u[n])
`;

test.use({ viewport: { width: 1280, height: 760 }, deviceScaleFactor: 1.5 });

test("a solved file beside its preview, in both themes", async ({ workbench, page }) => {
  const { editor, preview } = workbench;
  await workbench.server.configure({ "tanhwave.python": PYTHON, "workbench.activityBar.location": "hidden" });
  await workbench.open("lattices.dde", MODELS);
  await workbench.command("View: Close Primary Side Bar");
  await workbench.command("tanhwave: Solve Every System in the File");
  await workbench.command("tanhwave: Open Preview to the Side");
  await expect(editor.locator(".codelens-decoration")).toHaveText([/proved/, /proved/]);
  await workbench.command("File: Save");
  await workbench.command("Notifications: Clear All Notifications");

  await workbench.goTo(3, 3);
  await expect(preview.locator(".badge")).toHaveText("✓ Proved");
  await expect(preview.locator(".curve")).toHaveCount(1);
  await workbench.useTheme("light");
  await workbench.screenshot("preview-light", page.locator("iframe.webview.ready"));
  await workbench.useTheme("dark");
  await workbench.expectHover(/M\S* = 1/);
  await workbench.screenshot("editor");
});
