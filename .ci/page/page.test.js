// Drives pages that `weir report` writes in a real browser. `.ci/web` runs this.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { WEIR, CHROMIUM, PATH } = process.env;
const SUMS = readFileSync(new URL("../../docs/examples/sums.c", import.meta.url), "utf8");
const AREA = `int main(int argc, char **argv) {
    int unused = argc * 7;
    int side = argc + 2;
    int area = side * side;
    return area - side * side;
}
`;

const folder = mkdtempSync(join(tmpdir(), "weir-page-"));
const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
const complaints = [];
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs a command line as a reader would paste it, and gives its output. */
function shell(command) {
  const env = { PATH: `${dirname(WEIR)}:${PATH}` };
  return execSync(command, { cwd: folder, env, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
}

async function open(name, source, flags, options = {}) {
  writeFileSync(join(folder, name), source);
  const ran = spawnSync(WEIR, ["report", name, "-o", "page.html", ...flags], { cwd: folder, encoding: "utf8" });
  assert.equal(ran.status, 0, ran.stderr);
  const page = await browser.newPage({ offline: true, viewport: { width: 1500, height: 850 }, ...options });
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("dialog", (dialog) => complaints.push(dialog.message()));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "page.html")).href);
  return page;
}

/** The text of the rows that match, without their margins. */
function rows(page, selector) {
  return page.$$eval(selector, (found) => found.map((row) => {
    const parts = [...row.childNodes].filter((part) => !part.matches?.(".margin, .count"));
    return parts.map((part) => part.textContent).join("").trim();
  }));
}

const lit = (page, pane) => rows(page, `#${pane} [aria-selected=true]`);
const click = (page, pane, text) => page.locator(`#${pane} .row`, { hasText: text }).first().click();

test("a line in any pane lights up its counterparts", async () => {
  const page = await open("area.c", AREA, []);
  await click(page, "source", "argc + 2");
  assert.deepEqual(await lit(page, "code"), ["side = argc + 2"]);
  assert.match((await lit(page, "bytecode")).join(), /add/);
  await click(page, "code", "area = side * side");
  assert.deepEqual(await lit(page, "source"), ["int area = side * side;"]);
  await click(page, "bytecode", "sub");
  assert.deepEqual(await lit(page, "source"), ["return area - side * side;"]);
});

test("the arrow keys step through diffs, past the idle passes", async () => {
  const page = await open("area.c", AREA, ["--passes", "licm,dead-assign,rotate,cse"]);
  assert.deepEqual(await page.locator("#passes button .name").allTextContents(), ["front end", "dead-assign", "cse"]);
  assert.equal(await page.getByText("licm", { exact: true }).isVisible(), false);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await rows(page, "#code .removed"), ["unused = argc * 7"]);
  assert.match(await page.textContent("#remarks"), /line 2.*`unused`/);
  await page.keyboard.press("ArrowRight");
  assert.match(await page.textContent("#stage"), /after cse/);
  await page.keyboard.press("ArrowLeft");
  assert.match(await page.textContent("#passes [aria-current]"), /dead-assign1\d.*s/);
});

test("at every step the command prints the IR and the graph that are shown", async () => {
  const page = await open("sums.c", SUMS, ["-O"]);
  const steps = await page.locator("#passes button").count();
  assert.ok(steps > 5);
  for (let step = 0; step < steps; step++) {
    const main = shell(await page.textContent("#command")).split("function @main")[1].split("\n}")[0];
    const printed = main.split("\n").slice(1).map((line) => line.replace(/!\d+$/, "").trim());
    const shown = (await rows(page, "#code .row:not(.removed)")).slice(1);
    assert.deepEqual(shown, printed.filter((line) => !/^(var|slot) /.test(line)));
    assert.equal(await page.locator("#flow .block").count(), shown.filter((line) => /^b\d+:$/.test(line)).length);
    await page.keyboard.press("ArrowRight");
  }
});

test("facts and slices are those of the commands", async () => {
  const page = await open("area.c", AREA, ["-O1"]);
  await click(page, "source", "int area");
  await page.selectOption("#analysis", "live-variables");
  assert.deepEqual((await page.locator("#facts dl").first().locator("dd").allTextContents()), ["side", "areaside"]);
  await page.selectOption("#view", "the statement facts");
  assert.match(shell(await page.textContent("#command")), /area = side \* side +\{side\} +\{area, side\}/);
  await page.selectOption("#view", "the slice");
  for (const [direction, lines] of [["backward", "3 4"], ["forward", "4 5"]]) {
    await page.selectOption("#slice", direction);
    assert.equal((await page.locator(`#source .${direction} .margin`).allTextContents()).join(" "), lines);
    assert.equal(shell(`${await page.textContent("#command")} --format lines`).trim(), lines);
  }
  await page.click("#flow .block");
  assert.match(await page.locator("#facts").textContent(), /^Block b0.*entryargc/);
});

test("inlined code keeps the facts and slices of its source", async () => {
  const page = await open("sums.c", SUMS, ["--passes", "inline"]);
  await page.keyboard.press("ArrowRight");
  await click(page, "source", "additions++");
  assert.equal(await page.inputValue("#function"), "main");
  assert.match(await page.textContent("#facts"), /^Statement 2, at 7:5.*\(additions,2\)/);
  assert.ok((await rows(page, "#source .backward")).includes("add(x, j);"));
});

test("a run gives a chart that agrees with --stats, and line heat", async () => {
  const page = await open("sums.c", SUMS, ["-O1", "--passes", "rotate,layout", "--run"]);
  const count = (level) => Number(shell(`weir run ${level} --stats sums.c 2>&1`).match(/instructions: (\d+)/)[1]);
  const totals = (await page.textContent("#totals")).replaceAll(",", "");
  assert.ok(totals.includes(`${count("-O0")} → ${count("-O1 --passes rotate,layout")}`), totals);
  assert.equal(await page.locator("#chart .bar").count(), await page.locator("#passes button").count());
  for (let step = 0; step < 2; step++) await page.keyboard.press("ArrowRight");
  const flags = (await page.textContent("#command")).match(/-O1 .* --opt-bisect-limit \d+/)[0];
  assert.match(await page.textContent("#chart"), new RegExp(`program ${count(flags)}$`));
  const heat = (text) => page.locator("#source .row", { hasText: text }).locator(".count").textContent();
  assert.ok(Number(await heat("*a = *a + b")) > Number(await heat("int sum = 0")));
});

test("the keyboard alone reaches every pane and function", async () => {
  const page = await open("sums.c", SUMS, ["-O1"]);
  await page.keyboard.press("[");
  assert.equal(await page.inputValue("#function"), "accumulate");
  const reached = new Set();
  for (let tab = 0; tab < 30; tab++) {
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement.closest("[id]")?.id));
  }
  for (const id of ["function", "analysis", "passes", "source", "code", "bytecode", "facts", "copy"]) {
    assert.ok(reached.has(id), id);
  }
  await page.focus("#code");
  for (const key of ["End", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  assert.deepEqual(await lit(page, "source"), ["while (j <= *y) {"]);
  await page.keyboard.press("ArrowRight");
  await page.reload();
  assert.match(await page.textContent("#stage"), /^after/);
  assert.deepEqual(await lit(page, "source"), ["while (j <= *y) {"]);
});

test("the page follows the system's theme until told otherwise", async () => {
  const page = await open("a.while", "x := 1; write x", ["-O"], { colorScheme: "dark" });
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  assert.ok((await red()) < 50);
  await page.click("#theme");
  assert.ok((await red()) > 200);
});

test("source text and file names stay text", async () => {
  const line = `int main(void) { return *"</script><script>alert(1)</script><!-- {{data}} &lt;"; }`;
  const name = "<b>'{{script}}.c";
  const page = await open(name, line, ["-O"]);
  assert.deepEqual(await rows(page, "#source .row"), [line]);
  assert.equal(await page.textContent("h1"), `${name} -O2`);
  assert.match(shell(await page.textContent("#command")), /function @main/);
});

test("a long program opens without reading the data of other functions", async () => {
  const body = "    x = x * 3 + 1;\n".repeat(18);
  const functions = Array.from({ length: 100 }, (_, index) => `int f${index}(int x) {\n${body}return x; }\n`);
  const page = await open("long.c", functions.join(""), []);
  await page.addInitScript(() => {
    const parse = JSON.parse;
    window.parsed = 0;
    JSON.parse = (text) => (window.parsed++, parse(text));
  });
  await page.reload();
  assert.equal(await page.evaluate("parsed"), 2);
  await page.locator("#source .row").nth(1990).click();
  assert.equal(await page.inputValue("#function"), "f99");
});

test("lines start in one column, however long their numbers", async () => {
  const page = await open("tall.c", `int main(void) {${"\n".repeat(150)}}`, []);
  const width = (row) => page.locator("#source .margin").nth(row).evaluate((it) => it.offsetWidth);
  assert.equal(await width(0), await width(150));
});

test("no page has had an error, or asked for anything else", () => {
  assert.deepEqual(complaints, []);
});
