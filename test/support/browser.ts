import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { it, onTestFinished } from "vitest";
import { REQUIRE_ALL } from "./shared.js";

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath && !REQUIRE_ALL)
  console.warn("Skipping the tests of HTML pages: there is no chromium on the PATH");

export const itInBrowser = it.runIf(executablePath || REQUIRE_ALL);

/** Opens a file or an address in a browser that lasts for the test, and records its requests and errors. */
export async function openPage(path: string) {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const requests = [];
  const errors = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(path.startsWith("http:") ? path : pathToFileURL(path).href);
  return { page, requests, errors };
}
