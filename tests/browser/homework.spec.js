// Homework, from the teacher's scenario to the table of marks.
import { readFileSync } from "node:fs";
import { expect, fragment, preset, test } from "./site.js";

test("a teacher sets a task, a student meets it, and 80 links are marked", async ({ site: teacher, newSite }) => {
  await teacher.open({ ...preset("ranging/paper"), simulation: null });
  await teacher.menu("Homework");
  await teacher.button("Set a task from this scenario…").click();
  const dialog = teacher.page.getByRole("dialog", { name: "Homework" });
  await dialog.getByRole("button", { name: "Make the task" }).click();
  await expect(dialog).toContainText("Write the question first.");
  await dialog.getByLabel("The question").fill("How <b>high</b> must it fly?");
  await dialog.getByLabel("Altitude", { exact: true }).check();
  await dialog.getByLabel("The goal", { exact: true }).selectOption({ label: "Range error" });
  const limit = dialog.getByLabel("The goal's limit");
  await limit.fill((0.95 * Number(await limit.inputValue())).toFixed(3));
  await dialog.getByRole("button", { name: "Make the task" }).click();
  await teacher.settled();

  const student = await newSite({ permissions: ["clipboard-read", "clipboard-write"] });
  await student.open(new URL(await teacher.address()).hash);
  const task = student.page.getByRole("region", { name: "Task" });
  await expect(task).toContainText(/How <b>high<\/b> must it fly\?.*Not met yet/s);
  await student.type("Altitude", "1500", task);
  await student.type("Your name", "=Ada", task);
  await expect(task).toContainText("Goal met");
  await student.button("Copy the link to hand in").click();
  await expect(task.getByRole("button", { name: "Copied" })).toBeVisible();
  const link = await student.page.evaluate(() => navigator.clipboard.readText());

  const solved = await student.scenario();
  const handIn = (name, changes) => teacher.host.url + fragment({ ...solved, ...changes, task: { ...solved.task, student: name } });
  const others = Array.from({ length: 76 }, (_, index) => handIn(`Student ${index}`, { altitude_km: 400 + 20 * index }));
  const easier = { ...solved, altitude_km: 685, task: { ...solved.task, student: "Easier", goal: { ...solved.task.goal, limit: 1e6 } } };
  const links = [link, handIn("Other input", { requirement_m: 77 }), teacher.host.url + fragment(easier), link.slice(0, -40), ...others];

  await teacher.menu("Homework");
  await teacher.button("Mark students' links…").click();
  await dialog.getByRole("textbox").fill(links.map((each) => `Here is mine: ${each}`).join("\n"));
  await dialog.getByRole("button", { name: "Mark", exact: true }).click();
  await expect(dialog).toContainText("80 of 80 are marked.");
  const rows = String(await teacher.download("Save as CSV", dialog)).trim().split("\r\n").slice(1);
  expect(rows).toHaveLength(80);
  expect(rows[0]).toMatch(/^'=Ada,.*,yes,/);
  expect(rows[1]).toMatch(/^Other input,.*requirement from 13\sm to 77\sm/);
  expect(rows[2]).toMatch(/^Easier,.*,no,/);
  expect(rows[3]).not.toContain("yes");
  expect([rows[4], rows[79]].map((row) => row.includes(",yes,"))).toEqual([false, true]);

  await dialog.getByRole("button", { name: "Close" }).click();
  await teacher.settled();
  await expect(teacher.page.getByRole("region", { name: "Task" })).toContainText("Not met yet");
});

test("a lesson runs over the student's own country", async ({ site }) => {
  const { steps } = JSON.parse(readFileSync("lessons/coverage.json", "utf8"));
  await site.open();
  await site.button("Take a lesson").click();
  await site.page.getByLabel("Country to cover").selectOption({ label: "Kenya" });
  await expect(site.answer).toContainText("Kenya");
  await site.button("Next step").click();
  await expect(site.page.getByRole("heading", { name: steps[1].question })).toBeVisible();
  await expect(site.answer).toContainText("Kenya");
});
