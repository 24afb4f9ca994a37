import { expect, test } from "./site.js";

test("the paper's preset gives its figures, and the trade follows a slider", async ({ site }) => {
  await site.open("#ranging");
  await expect(site.page.locator("[data-chart]").first()).toHaveAttribute("data-chart", "trade");
  await site.choosePreset("Paper");
  await expect(site.answer).toContainText(/Use a PLL bandwidth of 8\sHz: its worst error is 4\.94\sm, within 13\sm over the whole pass/);
  await expect(site.page.getByRole("row", { name: /^Ours at maximum elevation/ })).toHaveText(/74\.719\.35\.752\.74$/);
  await expect(site.chart("simulation")).toContainText("0 cycle slips");
  await expect(site.chart("modes")).toContainText(/Telemetry reduces the tone's power by 2\.32\sdB/);
  await expect(site.chart("range-rate").locator("canvas")).toBeVisible();
  await site.field("Tone S/N₀ slider").fill("40");
  await expect(site.answer).toContainText(/best of your PLL bandwidths is 4\sHz.*only at elevations/);
});

test("impossible input is marked at its field, and a weak tone is warned of", async ({ site }) => {
  await site.open("#ranging");
  await site.type("Bandwidths (Hz)", "0, 2");
  await expect(site.field("Bandwidths (Hz)")).toHaveAccessibleDescription(/is 0, but must be from 0.001/);
  await site.type("Bandwidths (Hz)", "2 4");
  await site.type("Maximum elevation", "5");
  await expect(site.field("Elevation mask")).toHaveAccessibleDescription(/must be below Maximum elevation/);
  await expect(site.field("Maximum elevation")).toHaveAccessibleDescription(/^With Maximum elevation at 5°/);
  await site.type("Maximum elevation", "60");
  await site.section("Tone ladder");
  await site.type("Minor tones (Hz)", "20000, 4000");
  await expect(site.field("Minor tones (Hz)")).toHaveAccessibleDescription(/cannot resolve the range/);
  await site.choosePreset("weak");
  await expect(site.page.locator(".warning").first()).toContainText("SNR falls under 10 dB");
  await expect(site.chart("simulation")).toContainText(/[1-9]\d* cycle slip/);
});

test("each tab keeps its state while another is visited", async ({ site }) => {
  await site.open("#ranging");
  await site.type("Altitude", "900");
  await site.page.getByRole("link", { name: "Coverage" }).click();
  await expect(site.field("Altitude")).toHaveValue("720");
  await site.page.getByRole("link", { name: "Ranging" }).click();
  await expect(site.field("Altitude")).toHaveValue("900");
});
