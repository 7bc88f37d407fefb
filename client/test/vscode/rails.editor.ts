import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launch, root } from "./launch";
import { workbench } from "./workbench";

// A Rails application whose Ticket has 24 concerns, and whose gems are not installed. The tests run in order.
const home = mkdtempSync(join(tmpdir(), "mixin-lens-helpdesk-"));
const project = join(home, "helpdesk");
const LIGHT = { "workbench.colorTheme": "Default Light Modern" };
let session, page, vscode;

beforeAll(async () => {
  cpSync(join(root, "test-fixtures/helpdesk"), project, { recursive: true });
  session = await launch(project, { viewport: { width: 1440, height: 800 } });
  page = session.page;
  vscode = workbench(page);
});

afterEach(({ task }) => vscode.tidyAfter(task));

afterAll(async () => {
  await session?.close();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

const status = () => page.locator("[id$='mixinLens.status']");
const treeTitle = () => page.locator(".part.sidebar .title-label").innerText();
const treeButton = (name) => page.locator(".part.sidebar").getByRole("button", { name });
const treeRows = () => page.locator(".part.sidebar .customview-tree .monaco-list-row");
const treeRow = (label) => treeRows().filter({ has: page.getByText(label, { exact: true }) });
const treeLabels = () => treeRows().locator(".label-name").allInnerTexts();

test("missing gems are a warning in the status item, whose menu has the remedies", async () => {
  await vscode.open("app/models/ticket.rb");
  await expect.poll(() => status().innerText()).toContain("1 gem missing");
  await expect.poll(() => status().getAttribute("aria-label")).toMatch(/rails 8\.0\.0[^]*bundle install/);
  await status().click();
  await page.locator(".quick-input-list", { hasText: "Look for Gems Again" }).waitFor();
  await vscode.screenshot("missing-gems");
  await page.keyboard.press("Escape");
  session.configure({ "mixinLens.gems.enable": false });
  await expect.poll(() => status().getAttribute("aria-label")).toContain("has indexed");
});

test("the hover on a class with 24 concerns shows both sides without scrolling, and links to the members", async () => {
  await vscode.open("app/models/ticket.rb", 1, 8);
  const text = await vscode.hover("Class side");
  expect(text).toMatch(/Timing — prepended[^]*Archivable, Assignable[^]*Indexing \(by a hook of Searchable\)/);
  const frame = await vscode.hoverBox.boundingBox();
  const classSide = await vscode.hoverBox.locator("p", { hasText: "Class side" }).boundingBox();
  expect(classSide.y + classSide.height).toBeLessThanOrEqual(frame.y + frame.height);
  expect(text).not.toContain("May be incomplete");
  await vscode.screenshot("ancestors");
  await vscode.hoverBox.getByText("Members").click();
  await expect.poll(treeTitle).toMatch(/ticket$/i);
});

test("the Members view has callbacks in run order, and the hover on one has its place", async () => {
  await treeRow("before_save").click();
  await expect
    .poll(async () => (await treeLabels()).join(" "))
    .toMatch(/before_save detect_language redact_secrets escalate .* strip_title before_create/);
  await vscode.open("app/models/ticket.rb", 10, 18);
  expect(await vscode.hover("runs")).toMatch(/before_save of Ticket: runs 6th of 6/);
  await vscode.screenshot("members");
});

test("a search narrows the view, and a click opens the source and keeps the class", async () => {
  await treeButton("Search Members").click();
  await page.locator(".quick-input-box input[placeholder^='Search by']").fill("audited");
  await page.keyboard.press("Enter");
  await expect
    .poll(treeLabels)
    .toEqual([
      "Callbacks",
      "after_save",
      "record_changes",
      "Methods",
      "Ticket::Tracked",
      "#audited?",
      "Auditing",
      "#audited?",
    ]);
  expect(await treeRows().last().innerText()).toContain("overridden by Ticket::Tracked#audited?");
  await treeRow("record_changes").click();
  await expect.poll(vscode.activeTab).toBe("auditing.rb");
  await expect.poll(vscode.cursor).toContain("Ln 5,");
  await treeButton("Clear Member Search").click();
  await expect.poll(treeLabels).toContain("before_destroy");
  expect(await treeTitle()).toMatch(/ticket$/i);
});

test("the view follows the cursor and edits", async () => {
  await vscode.open("app/controllers/tickets_controller.rb", 4, 1);
  await expect.poll(treeTitle).toMatch(/ticketscontroller$/i);
  await expect.poll(() => treeRow("require_agent").innerText()).toContain("except: show");
  await page.keyboard.insertText("prepend_before_action :set_locale");
  await expect
    .poll(async () => (await treeLabels()).join(" "))
    .toMatch(/before_action set_locale .*require_agent find_ticket/);
  await vscode.run("File: Revert File");
});

test("an instance variable leads to its setter", async () => {
  await vscode.open("app/controllers/tickets_controller.rb", 6, 20);
  expect(await vscode.hover("Set by")).toContain("TicketsController#find_ticket");
  await page.keyboard.press("Escape");
  await page.keyboard.press("F12");
  await expect.poll(vscode.cursor).toContain("Ln 10,");
});

test("references to a concern's method leave out the calls of its namesake", async () => {
  await vscode.open("app/models/ticket/closeable.rb", 11, 8);
  await vscode.run("Peek References");
  const files = () => page.locator(".peekview-widget .ref-tree .reference-file .label-name").allInnerTexts();
  await expect
    .poll(async () => (await files()).sort())
    .toEqual(["closeable.rb", "mergeable.rb", "ticket.rb", "tickets_controller.rb"]);
});

test("the map of that class fits one screen, shows a finding, and its search opens the boxes that match", async () => {
  await vscode.open("app/models/ticket.rb", 1, 8);
  await vscode.run("View: Close Other Editors in Group");
  await vscode.run("View: Toggle Primary Side Bar Visibility");
  await vscode.run("Mixin Lens: Show Mixin Map");
  const map = vscode.webview();
  const names = () => map.locator(".box .name").allTextContents();
  await expect.poll(async () => (await names()).length).toBe(31);
  expect(await map.locator("#map").evaluate((node) => node.scrollHeight - node.clientHeight)).toBe(0);
  expect(
    await map
      .locator(".box", { hasText: /^Tracked/ })
      .locator(".badge")
      .allTextContents(),
  ).toEqual(["concern", "⇅ 1"]);

  await vscode.open("app/models/ticket.rb", 12, 1);
  await page.keyboard.insertText("  def calm? = priority == Ticket.default_priority\n");
  await expect.poll(() => map.locator(".focus .own .badge").allTextContents()).toContain("1 finding");
  await vscode.open("app/models/ticket.rb", 12, 3);
  await vscode.run("Go to Next Problem (Error, Warning, Info)");
  await page.locator(".marker-widget", { hasText: "does not pass on" }).waitFor();
  await vscode.screenshot("screenshot");
  await page.keyboard.press("Escape");
  await vscode.run("File: Revert File");
  await expect.poll(() => map.locator(".focus .own .badge").allTextContents()).not.toContain("1 finding");

  await map.locator("summary", { hasText: /^Closeable/ }).click();
  await map.getByText("#reopen").waitFor();
  session.configure({ ...LIGHT, "mixinLens.gems.enable": false });
  await map.locator("body.vscode-light").waitFor();
  await vscode.screenshot("map-light");

  await map.locator("#search").fill("snooze");
  await expect.poll(names).toEqual(["Ticket", "Snoozable", "ApplicationRecord", "ActiveRecord::Base"]);
  await map.getByText("#snooze").click();
  await expect.poll(vscode.activeTab).toBe("snoozable.rb");
});
