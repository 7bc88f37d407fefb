import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launch, root } from "./launch";
import { workbench } from "./workbench";

// One VS Code serves all the tests, in order. Screenshots go to .editor-test/screenshots/.
const home = mkdtempSync(join(tmpdir(), "mixin-lens-shop-"));
const project = join(home, "shop");
let session, page, vscode;

beforeAll(async () => {
  cpSync(join(root, "test-fixtures/editor"), project, { recursive: true });
  session = await launch(project);
  page = session.page;
  vscode = workbench(page);
  await vscode.run("View: Toggle Primary Side Bar Visibility");
});

afterEach(({ task }) => vscode.tidyAfter(task));

afterAll(async () => {
  await session?.close();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

const statusLabel = () => page.locator("[id$='mixinLens.status']").getAttribute("aria-label");

test("in an untrusted workspace, a failing call gets a squiggle, and closed files get their findings", async () => {
  await vscode.open("app/order.rb", 12, 23);
  await expect.poll(() => vscode.squiggles("error")).toBe(1);
  await expect.poll(vscode.problems).toEqual([1, 1]);
  await expect.poll(statusLabel).toContain("indexed 6 files");
  // VS Code adds this item only once it is idle.
  await expect.poll(() => page.locator(".statusbar").innerText()).toContain("Restricted Mode");
});

test("the link on a finding's code opens the rule's page", async () => {
  await vscode.open("app/order.rb", 12, 23);
  expect(await vscode.hover("NoMethodError")).toContain("billing.rb");
  await vscode.screenshot("finding");
  await vscode.hoverBox.getByText("singleton-method-not-mixed-in").click();
  await expect
    .poll(() => vscode.webview().locator("h1").first().innerText())
    .toContain("singleton-method-not-mixed-in");
});

test("the hover on a class lists both sides, and its links open the source", async () => {
  await vscode.open("app/order.rb", 1, 8);
  const text = await vscode.hover("Instance side");
  expect(text).toMatch(/Order, then Billing and Auditing — included in 2 statements\nthen Record — superclass/);
  expect(text).toContain("Auditing::ClassMethods — extended by Auditing.included, auditing.rb:4");
  await vscode.hoverBox.getByText("auditing.rb:4").click();
  await expect.poll(vscode.activeTab).toBe("auditing.rb");
  await expect.poll(vscode.cursor).toContain("Ln 4,");

  await vscode.open("app/order.rb", 2, 12);
  await vscode.hover("Mixin map");
  await vscode.hoverBox.getByText("Mixin map").click();
  await expect.poll(() => vscode.webview().locator(".focus .own .name").textContent()).toBe("Auditing");
});

test.each([
  ["include", "app/order.rb", 2, 4, /Adds to Order\s*instance side: save\s*class side: audit/],
  ["a call", "app/order.rb", 16, 6, /Auditing#save — instance method[^]*super goes to\s*Record#save/],
  ["a class variable", "lib/numbering.rb", 6, 8, /owned by Numbering[^]*Invoice[^]*Receipt/],
  ["an instance variable", "lib/auditing.rb", 9, 9, /@audited.*the classes Invoice and Order/],
])("the hover on %s", async (_, path, line, column, expected) => {
  await vscode.open(path, line, column);
  expect(await vscode.hover(expected)).toMatch(expected);
});

test("go to definition follows a hook", async () => {
  await vscode.open("app/order.rb", 5, 4);
  await page.keyboard.press("F12");
  await expect.poll(vscode.activeTab).toBe("auditing.rb");
  await expect.poll(vscode.cursor).toContain("Ln 8,");
});

test("the grammar marks a hook", async () => {
  await vscode.open("lib/auditing.rb");
  const colour = (word) =>
    vscode.editor
      .locator(".view-line span span", { hasText: word })
      .first()
      .evaluate((node) => getComputedStyle(node).color);
  // Ruby's grammar alone gives `self.included` as one token.
  await expect.poll(() => colour(/^included$/)).not.toBe(await colour(/^audit$/));
});

test("the code lens lists a module's hosts, until it is turned off", async () => {
  await vscode.open("lib/auditing.rb");
  const lenses = vscode.editor.locator(".codelens-decoration a");
  await expect
    .poll(() => lenses.allInnerTexts())
    .toEqual(["included in Invoice and Order", "extended onto Invoice and Order"]);
  await lenses.first().click();
  await expect.poll(() => page.locator(".peekview-widget .ref-tree").innerText()).toMatch(/invoice\.rb[^]*order\.rb/);
  await page.keyboard.press("Escape");
  session.configure({ "mixinLens.codeLens.enable": false });
  await expect.poll(() => lenses.count()).toBe(0);
  session.configure({});
});

test("the type hierarchy has hosts below a module, and mixins above a class", async () => {
  const rows = () => page.locator(".peekview-widget .monaco-list-row .label-name").allInnerTexts();
  await vscode.open("lib/auditing.rb", 2, 9);
  await vscode.run("Peek Type Hierarchy");
  await expect.poll(rows).toEqual(["Auditing", "Invoice", "Order"]);
  await page.keyboard.press("Escape");
  await vscode.open("app/order.rb", 1, 8);
  await vscode.run("Peek Type Hierarchy");
  await page.locator(".peekview-widget").getByLabel("Show Supertypes").click();
  await expect
    .poll(async () => (await rows()).sort())
    .toEqual(["Auditing", "Auditing::ClassMethods", "Billing", "Order", "Record"]);
  await vscode.screenshot("hierarchy");
});

test("the mixin map follows the theme and edits, and a box opens its source", async () => {
  await vscode.open("app/order.rb", 4, 1);
  await vscode.run("View: Close Other Editors in Group");
  await vscode.run("Mixin Lens: Show Mixin Map");
  const names = () => vscode.webview().locator(".box .name").allTextContents();
  await expect.poll(names).toEqual(["Order", "Billing", "Auditing", "Auditing::ClassMethods", "Record"]);

  const colour = () =>
    vscode
      .webview()
      .locator(".box .name")
      .first()
      .evaluate((node) => getComputedStyle(node).color);
  const dark = await colour();
  session.configure({ "workbench.colorTheme": "Default Light Modern" });
  await vscode.webview().locator("body.vscode-light").waitFor();
  expect(await colour()).not.toBe(dark);
  session.configure({});
  await expect.poll(colour).toBe(dark);

  await vscode.open("app/order.rb", 4, 1);
  await page.keyboard.insertText("include Comparable");
  await expect.poll(names).toContain("Comparable");
  await vscode.run("File: Revert File");
  await expect.poll(names).not.toContain("Comparable");

  await vscode.open("app/order.rb", 12, 23);
  for (let step = 0; step < 4; step++) await vscode.run("Increase Editor Width");
  await vscode.hover(/NoMethodError[^]*Out of reach[^]*Quick Fix/);
  await vscode.screenshot("finding-and-map");
  await page.keyboard.press("Escape");
  expect(await vscode.webview().locator(".focus .own .badge.error").textContent()).toBe("1 finding");
  await vscode.webview().locator("summary", { hasText: "Auditing::ClassMethods" }).click();
  await vscode.webview().getByText("Open Auditing::ClassMethods").click();
  await expect.poll(vscode.activeTab).toBe("auditing.rb");
  await expect.poll(vscode.cursor).toContain("Ln 7,");
});

test("a suppression from the light bulb silences a warning", async () => {
  await vscode.open("lib/numbering.rb", 6, 8);
  await expect.poll(() => vscode.squiggles("warning")).toBe(1);
  await vscode.quickFix("on this line");
  await expect.poll(vscode.text).toContain("# mixin-lens:disable-next-line shared-class-variable");
  await expect.poll(() => vscode.squiggles("warning")).toBe(0);
  await vscode.screenshot("suppression");
});

test("the fix at a call edits the module's file, and the squiggle goes", async () => {
  await vscode.open("app/order.rb", 12, 23);
  await expect.poll(() => vscode.squiggles("error")).toBe(1);
  await vscode.quickFix("ClassMethods");
  await expect.poll(vscode.problems).toEqual([0, 0]);
  await vscode.open("app/order.rb");
  expect(await vscode.squiggles("error")).toBe(0);
  await vscode.open("lib/billing.rb");
  await expect.poll(vscode.text).toContain("base.extend(ClassMethods)");
});

test("a file that appears on disk is checked, unless findings are for open files only", async () => {
  writeFileSync(
    join(project, "app/report.rb"),
    "module Paging\n  def self.size = 1\nend\nclass Report\n  include Paging\nend\nReport.size\n",
  );
  await expect.poll(vscode.problems).toEqual([1, 0]);
  session.configure({ "mixinLens.diagnostics.scope": "openFiles" });
  await expect.poll(vscode.problems).toEqual([0, 0]);
  session.configure({});
  await expect.poll(vscode.problems).toEqual([1, 0]);
});

test("an untitled buffer is checked against the project", async () => {
  await page.keyboard.press("Control+Alt+N");
  await page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
  await vscode.run("Change Language Mode", "Ruby");
  await page.keyboard.insertText("Report.size");
  await expect.poll(vscode.problems).toEqual([2, 0]);
  await vscode.run("View: Revert and Close Editor");
  await expect.poll(vscode.problems).toEqual([1, 0]);
});

test("reindexing and restarting each index once more", async () => {
  await vscode.run("Mixin Lens: Show Output");
  const runs = async () => (await page.locator(".output-view .view-lines").innerText()).match(/Indexed/g)?.length;
  await expect.poll(runs).toBe(1);
  await vscode.run("Mixin Lens: Reindex Workspace");
  await expect.poll(runs).toBe(2);
  await vscode.run("Mixin Lens: Restart Server");
  await expect.poll(runs).toBe(3);
  await expect.poll(vscode.problems).toEqual([1, 0]);
});
