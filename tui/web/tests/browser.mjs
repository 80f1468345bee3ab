// The built page, and Chromium to open it in.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";

import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const PAGE_FILE = join(ROOT, "target/web/bitbench.html");
export const PAGE = pathToFileURL(PAGE_FILE).href;

/** The fragment for the text of a session, made without any of bitbench's code. */
export const packed = (text) => `#session=${deflateSync(text).toString("base64url")}`;

export const sessionOf = (actions) => `Session(format: 2, start: [${actions}])`;

/** They keep the browser off the network. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? onPath("chromium").find(existsSync);
assert(executablePath, "there is no chromium on the PATH, and CHROMIUM names none");

// As root, Chromium starts only without its sandbox.
const chromiumSandbox = process.getuid?.() !== 0;
export const browser = await chromium.launch({ executablePath, args: FLAGS, chromiumSandbox });
