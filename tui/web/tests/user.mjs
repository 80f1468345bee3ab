// A user at the page in Chromium, and the native program to compare it with.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { PAGE, ROOT, browser } from "./browser.mjs";

export { PAGE, PAGE_FILE, ROOT, packed, sessionOf } from "./browser.mjs";

const PROGRAM = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/bitbench");

/** The longest wait for anything. It only keeps a failing test from hanging. */
const TIMEOUT_MS = 60_000;
/** The export of a comparison runs its simulations. */
const DOWNLOAD_TIMEOUT_MS = 3 * TIMEOUT_MS;
const POLL_MS = 25;
/** Chromium silently drops a page's eleventh download within one second. */
const BETWEEN_DOWNLOADS_MS = 150;

export const FOLDER = mkdtempSync(join(tmpdir(), "bitbench-web-"));

after(async () => {
  await browser.close();
  rmSync(FOLDER, { recursive: true });
});

/** What the native program prints. It throws unless the exit status is 0. */
export function native(...words) {
  return execFileSync(PROGRAM, words, { cwd: FOLDER, encoding: "utf8", stdio: "pipe" });
}

/** Writes a file in the tests' folder, and returns its path. */
export function file(name, content) {
  writeFileSync(join(FOLDER, name), content);
  return join(FOLDER, name);
}

/** Tries `check` until it no longer throws. */
export async function eventually(check) {
  const end = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
      await sleep(POLL_MS);
    }
  }
}

export class User {
  /** Every address that the page or a worker asked for, and every error that the page threw. */
  requests = [];
  errors = [];
  lastDownload = 0;

  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(TIMEOUT_MS);
    page.on("request", (request) => this.requests.push(request.url()));
    page.on("pageerror", (error) => this.errors.push(error.message));
  }

  /** A user with a new profile, until `test` ends. */
  static async at(test, address, options = {}) {
    const context = await browser.newContext({
      viewport: { width: 1000, height: 640 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const user = new User(await context.newPage());
    test.after(async () => {
      await context.close();
      assert.deepEqual(user.errors, []);
    });
    return user.open(address);
  }

  /** Another tab of the same browser. */
  async newTab(address) {
    return new User(await this.page.context().newPage()).open(address);
  }

  async open(address) {
    await this.page.goto(address.startsWith("#") ? PAGE + address : address);
    return this;
  }

  async lines() {
    const rows = await this.page.locator(".xterm-rows > div").allTextContents();
    return rows.map((row) => row.replaceAll("\u00a0", " ").trimEnd());
  }

  async screen() {
    return (await this.lines()).join("\n");
  }

  /** Waits until the screen has `wanted`, which is a text or a regular expression. */
  sees(wanted) {
    return eventually(async () => {
      const screen = await this.screen();
      const isThere = wanted instanceof RegExp ? wanted.test(screen) : screen.includes(wanted);
      assert(isThere, `no ${wanted} on\n${screen}`);
    });
  }

  /** Waits until the page itself says `text`, over the screen. */
  isTold(text) {
    return this.page.locator("#notices p:visible", { hasText: text }).waitFor();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async enter(text) {
    await this.page.keyboard.type(text);
    await this.press("Enter");
  }

  /** The middle of the cell that is `right` columns after the start of the last `text`. */
  async pointAt(text, right = 0) {
    await this.sees(text);
    const lines = await this.lines();
    const row = lines.findLastIndex((line) => line.includes(text));
    const column = lines[row].indexOf(text) + right;
    const box = await this.page.locator(".xterm-screen").boundingBox();
    // The top border of a panel goes right across.
    const columns = Math.max(...lines.map((line) => line.length));
    const x = box.x + ((column + 0.5) * box.width) / columns;
    return [x, box.y + ((row + 0.5) * box.height) / lines.length];
  }

  /** The download that `act` causes. */
  async download(act) {
    await sleep(Math.max(0, this.lastDownload + BETWEEN_DOWNLOADS_MS - performance.now()));
    const started = this.page.waitForEvent("download", { timeout: DOWNLOAD_TIMEOUT_MS });
    const [download] = await Promise.all([started, act()]);
    this.lastDownload = performance.now();
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  /** Exports in the format called `name`, under the suggested file name. */
  export(name) {
    return this.download(async () => {
      await this.press("X");
      await this.enter(name);
      await this.press("Enter");
    });
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async copyLink() {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.press("Y");
    return eventually(async () => {
      const link = await this.clipboard();
      assert.notEqual(link, "");
      return link;
    });
  }

  /** Drops a file of these `bytes` on the page. */
  drop(name, bytes) {
    const dispatch = ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    };
    return this.page.evaluate(dispatch, [name, [...Buffer.from(bytes)]]);
  }
}
