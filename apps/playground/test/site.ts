// Opens the built site in Chromium, under a sub-path of a host that only has files.
import { fileURLToPath } from "node:url";
import { findChromium, serveFolder } from "@stagesat/testing";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

export const CHROMIUM = findChromium("the playground's tests");

/** Each test of the calling suite gets a new page, which may throw nothing and ask for nothing outside the site. */
export function visit() {
  let [browser, faults] = [];
  const user = {
    page: undefined,
    site: undefined,
    press: (name) => user.page.getByRole("button", { name, exact: true }).click(),
    texts: (selector) => user.page.locator(selector).allTextContents(),
    verdict: () => user.page.locator(".verdict").first().textContent(),
    async choose(pattern) {
      const names = await user.texts("#example option");
      await user.page.selectOption(
        "#example",
        names.find((name) => pattern.test(name)),
      );
    },
    async run(text) {
      await user.page.locator(".cm-content").click();
      await user.page.keyboard.press("ControlOrMeta+A");
      await user.page.keyboard.insertText(text);
      await user.page.keyboard.press("ControlOrMeta+Enter");
    },
  };
  beforeAll(async () => {
    browser = await chromium.launch(CHROMIUM);
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    faults = [];
    user.site = await serveFolder(fileURLToPath(new URL("../dist", import.meta.url)), "/tools/stagesat/");
    user.page = await browser.newPage();
    user.page.setDefaultTimeout(120_000);
    user.page.on("pageerror", (error) => faults.push(error.message));
    user.page.on("response", (reply) => reply.ok() || faults.push(reply.url()));
    user.page.on("request", (sent) => sent.url().startsWith(user.site.url) || faults.push(sent.url()));
    await user.page.goto(user.site.url);
    await user.page.fill("#timeout", "170");
  });
  afterEach(async () => {
    await user.page.close();
    user.site.close();
    expect(faults).toEqual([]);
  });
  return user;
}
