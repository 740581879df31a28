import { expect, it } from "vitest";
import { checkedKeys } from "../../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../../src/formats/analysis-file/resolve.js";
import { openFile } from "../../../src/formats/open-file.js";
import { refusal } from "../../support/reading.js";
import { tree } from "../../support/root-objects.js";
import { writeRoot } from "../../support/root-writer.js";

// What an expression needs from the list that it is in.

const vector = (entries, members) => ({ type: "vector<double>", entries, members });
const bytes = writeRoot({
  t: tree({
    pt: vector([[50, 20, 40], [10]]),
    w: vector([[1, 2, 3], [4]]),
    nested: vector([[], []], { fClassName: "vector<vector<double> >" }),
  }),
});

/** The values that count, from two files with the same tree, each times its weight. */
async function weighted(data) {
  const locate = async (source) => ({ file: await openFile("a.root", bytes), object: "t", sha256: source });
  const expand = async () => ["a.root:t", "b.root:t"];
  const keys = checkedKeys({ data: { from: "*.root:t", ...data } }, "The analysis");
  const { values, weight } = (await resolveKeys(keys, Object.assign(locate, { expand }))).data;
  return Array.from(values, (value, k) => value * (weight?.[k] ?? 1)).filter((value) => !Number.isNaN(value));
}

it.each([
  [{ values: "pt[pt > 30]", weight: "w[pt > 30]" }, [50, 120, 50, 120]],
  [{ values: "pt", selection: "Iteration$ == 1" }, [20, 20]],
  [{ values: "Entry$ * 10 + LocalEntry$" }, [0, 11, 20, 31]],
])("a list of %j", async (data, expected) => expect(await weighted(data)).toEqual(expected));

it("a list says why a branch cannot be used", async () =>
  expect(await refusal(weighted({ values: "nested[0]" }))).toContain("vector<vector<double> >"));
