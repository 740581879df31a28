import { expect, it } from "vitest";
import { square } from "../channels/square.js";
import { describeInBrowser } from "../support/browser.js";
import { control, settled, workplace } from "./driving.js";

const { pageOf, expectReproduced } = workplace();

describeInBrowser("the explorer with channels", (visit) => {
  it("gives the command's result, and leaves the inputs to the file", async () => {
    const page = await visit(pageOf("channels.json", { ...square(), ratioBend: 0.1 }));
    await settled(page);
    expect(await control(page, "Response").isVisible()).toBe(false);
    await expectReproduced(page);
  });
});
