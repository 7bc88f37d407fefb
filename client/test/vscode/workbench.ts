import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./launch";

const POP_UP_MS = 5000;

/** What a user does in VS Code, with keyboard and mouse. */
export function workbench(page) {
  const editor = page.locator(".editor-group-container").first().locator(".editor-instance > .monaco-editor");
  const hoverBox = page.locator(".monaco-hover:not(.hidden)").filter({ visible: true });
  const fixRows = page.locator(".action-widget .monaco-list-row");
  const spaced = (text) => text.replaceAll("\u00a0", " ");

  async function choose(query, expected) {
    await page.locator(".quick-input-box input").fill(query);
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: expected }).waitFor();
    await page.keyboard.press("Enter");
  }

  /** `answer` is the choice in a second list that the first one opens. */
  async function pick(query, expected, answer) {
    await page.keyboard.press("F1");
    await choose(query, expected);
    if (answer) {
      await page.locator(".quick-input-box input[placeholder^='Select']").waitFor();
      await choose(answer, answer);
    }
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  }

  /**
   * Opens a pop-up until it shows what is `expected`, and then uses it. VS Code drops pop-ups by itself: a hover at a new
   * diagnostic, and a menu of fixes if the light bulb's own request, 250 ms after the cursor moved, comes while it is opening.
   */
  async function popUp(parts, expected, open, use) {
    for (let attempt = 1; ; attempt++) {
      await page.keyboard.press("Escape");
      await open();
      try {
        await parts.filter({ hasText: expected }).first().waitFor({ timeout: POP_UP_MS });
        return await use();
      } catch (cause) {
        if (attempt === 6)
          throw new Error(`No pop-up has ${expected}. Shown: ${await parts.allInnerTexts()}`, { cause });
      }
    }
  }

  const actions = {
    editor,
    hoverBox,
    run: (command, answer) => pick(`>${command}`, command, answer),
    activeTab: () =>
      page.locator(".editor-group-container").first().locator(".tab.active").getAttribute("data-resource-name"),
    cursor: () => page.locator("[id='status.editor.selection']").innerText(),
    problems: async () =>
      (await page.locator("[id='status.problems']").innerText()).match(/\d+/g).slice(0, 2).map(Number),
    squiggles: (severity) => editor.locator(`.squiggly-${severity}`).count(),

    /** The lines on the screen. The editor keeps them in no order. */
    async text() {
      const lines = await editor
        .locator(".view-lines > .view-line")
        .evaluateAll((nodes) => nodes.map((node) => [parseFloat(node.style.top), node.textContent]));
      return spaced(
        lines
          .sort((a, b) => a[0] - b[0])
          .map(([, text]) => text)
          .join("\n"),
      );
    },

    async open(path, line = 1, column = 1) {
      const name = path.split("/").at(-1);
      await pick(`${path}:${line}:${column}`, name);
      await page.locator(`.tab.active[data-resource-name="${name}"]`).waitFor();
      await page.locator("[id='status.editor.selection']", { hasText: `Ln ${line},` }).waitFor();
    },

    /** Shows the hover at the cursor, and returns its text once it has what is `expected`. */
    hover: (expected) =>
      popUp(
        hoverBox,
        expected,
        () => actions.run("Show or Focus Hover"),
        async () => spaced(await hoverBox.innerText({ timeout: POP_UP_MS })),
      ),

    quickFix: (title) =>
      popUp(
        fixRows,
        title,
        () => page.keyboard.press("Control+."),
        async () => {
          const focused = fixRows.and(page.locator(".focused")).filter({ hasText: title });
          for (let step = await fixRows.count(); step > 0 && (await focused.count()) === 0; step--)
            await page.keyboard.press("ArrowDown");
          await focused.waitFor({ timeout: POP_UP_MS });
          await page.keyboard.press("Enter");
        },
      ),

    /** The document inside the one webview that is showing. */
    webview: () =>
      page.locator("iframe.webview").filter({ visible: true }).contentFrame().locator("#active-frame").contentFrame(),

    /** Keeps a picture of a test that failed, and leaves one group of editors for the next. */
    async tidyAfter(test) {
      if (test.result?.state === "fail") await actions.screenshot(`failed ${test.name.replace(/\W+/g, " ")}`);
      await page.keyboard.press("Escape");
      await actions.run("View: Focus First Editor Group");
      await actions.run("View: Close Editors in Other Groups");
    },

    async screenshot(name) {
      mkdirSync(join(root, ".editor-test/screenshots"), { recursive: true });
      await page.screenshot({ path: join(root, ".editor-test/screenshots", `${name}.png`), animations: "disabled" });
    },
  };
  return actions;
}
