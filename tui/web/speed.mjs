// Prints the speed of simulations in the page's Compare view, beside the program's on one thread.
// It needs `tui/web/build` and `cargo build --release`.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { PAGE, ROOT, browser, packed, sessionOf } from "./tests/browser.mjs";

const PROGRAM = process.env.BITBENCH ?? join(ROOT, "target/release/bitbench");

/** Each has so few errors that the view goes on measuring it. */
const SIMULATIONS = [
  { scheme: "hamming:block=4", dataBits: 4, channel: "bsc:p=0.00005" },
  { scheme: "bch:n=63,k=45", dataBits: 45, channel: "bsc:p=0.001" },
  { scheme: "reed-solomon:n=255,k=223", dataBits: 1784, channel: "bsc:p=0.002" },
  { scheme: "convolutional:voyager", dataBits: 2048, channel: "awgn:ebn0=5.5" },
  { scheme: "ldpc:nr,graph=2,lift=52,n=1040", dataBits: 520, channel: "awgn:ebn0=3.5" },
  { scheme: "ldpc:nr,graph=1,lift=384,n=16896", dataBits: 8448, channel: "awgn:ebn0=1.5" },
  { scheme: "turbo:lte", dataBits: 6144, channel: "awgn:ebn0=0.8" },
  { scheme: "polar:n=1024,k=512", dataBits: 512, channel: "awgn:ebn0=4" },
];

/** How long the page runs each, and the stretch of that time whose best speed counts. */
const RUN_MS = 5000;
const STRETCH_MS = 500;

/** The program runs this many times, for about one stretch each. */
const TURNS = 5;
const FIRST_TURN_BITS = 20e6;

/** Runs in the page. It notes the time and the data bits so far of each report from a worker. */
function noteReports() {
  globalThis.reports = [];
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    const found = typeof message === "string" && message.match(/"Report".*?\\"bits\\":(\d+)/);
    if (found) globalThis.reports.push({ ms: performance.now(), bits: Number(found[1]) });
    return post.call(this, message);
  };
}

/** The best speed in the page, in Mbit/s. */
async function inPage({ scheme, dataBits, channel }) {
  const page = await browser.newPage();
  await page.addInitScript(noteReports);
  const compare = `Compare(schemes: ["${scheme}"], channel: "${channel}", data_bits: ${dataBits})`;
  await page.goto(PAGE + packed(sessionOf(compare)));
  await sleep(RUN_MS);
  const reports = await page.evaluate(() => globalThis.reports);
  await page.close();
  // A report that repeats a count says nothing of when that count was reached.
  const steps = reports.filter((report, index) => report.bits !== reports[index - 1]?.bits);
  let best = 0;
  for (const first of steps) {
    const last = steps.find((report) => report.ms >= first.ms + STRETCH_MS);
    if (last) best = Math.max(best, (last.bits - first.bits) / (last.ms - first.ms) / 1000);
  }
  return best;
}

/** The best speed of the program, in Mbit/s. */
function natively({ scheme, dataBits, channel }) {
  let bits = FIRST_TURN_BITS;
  let best = 0;
  for (let turn = 0; turn < TURNS; turn++) {
    const frames = Math.ceil(bits / dataBits);
    const options = `--channel ${channel} --data-bits ${dataBits} --frames ${frames} --threads 1`;
    const began = performance.now();
    execFileSync(PROGRAM, ["simulate", scheme, ...options.split(" ")], { stdio: "ignore" });
    best = Math.max(best, (frames * dataBits) / (performance.now() - began) / 1000);
    bits = best * 1000 * STRETCH_MS;
  }
  return best;
}

console.log(`In Chromium ${browser.version()}.\n`);
console.log("| Simulation | Page | Program | Ratio |\n|---|---|---|---|");
for (const simulation of SIMULATIONS) {
  const page = await inPage(simulation);
  const program = natively(simulation);
  const cells = [page.toFixed(0), program.toFixed(0), (page / program).toFixed(2)];
  console.log(`| \`${simulation.scheme}\` on \`${simulation.channel}\` | ${cells.join(" | ")} |`);
}
await browser.close();
