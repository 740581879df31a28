import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { unfold } from "../../../src/index.js";
import { PUBLISHED } from "../../support/published-tables.js";
import { inRange, readAs, refusal, total } from "../../support/reading.js";
import { describeWithShared, sharedPath } from "../../support/shared.js";

const RIGHT = { values: [10, 40], variances: [4, 36], edges: [0, 1, 3] };
const csv = (...lines) => ["#: name: Table 1", ...lines].join("\n");
const withErrors = (titles, ...rows) =>
  readAs(
    "a.csv",
    csv(`x,x LOW,x HIGH,y,${titles}`, ...rows.map((row, k) => `${k + 0.5},${k},${k + 1},${row}`)),
  );

describe("a published table", () => {
  it.each(Object.entries(PUBLISHED))("%s has its statistical errors as variances", async (name, text) => {
    expect(await readAs(name, text)).toMatchObject(RIGHT);
    expect(await readAs("download", `\ufeff${text.replaceAll("\n", "\r\n")}`)).toMatchObject(RIGHT);
  });
});

describe("HEPData", () => {
  it("takes a total where there is no statistical error, and never a systematic one", async () => {
    expect((await withErrors("total +,total -,sys +,sys -", "1.5,3,-3,2,-2")).variances).toEqual([9]);
    expect((await withErrors("sys +,sys -", "1.5,3,-3")).variances).toBeUndefined();
    expect((await withErrors("stat +,stat -,total +,total -", "1.5,2,-2,3,-3")).variances).toEqual([4]);
  });

  it("passes over a row of units and a column of remarks, but not half of an error", async () => {
    const text = csv("x,x LOW,x HIGH,n,remark", "GeV,GeV,GeV,-,", "0.5,0,1,5,checked");
    expect(await readAs("a.csv", text)).toMatchObject({ values: [5], edges: [0, 1] });
    expect(await refusal(withErrors("stat +", "1.5,3"))).toContain("without their other side");
  });

  it.each([
    [csv("x LOW,x HIGH,n", "0,1,5", "1,3,7")],
    [csv(",x LOW,x HIGH,n", ",0,1,5", ",1,3,7")],
    ["x LOW,x HIGH,n,stat +,stat -\n0,1,5,1,-1\n1,3,7,1,-1"],
  ])("has its edges where a variable's own column was deleted: %j", async (text) => {
    expect(await readAs("a.csv", text, "1")).toMatchObject({ values: [5, 7], edges: [0, 1, 3], label: "x" });
  });

  it.each([
    ["PT LOW,PT HIGH,count\n0,1,5\n1,3,7", undefined],
    ["bin,PT LOW,PT HIGH,count\n1,0,1,5\n2,1,3,7", "4"],
  ])("leaves a plain table a table: %j", async (text, column) => {
    expect(await readAs("a.csv", text, column, "histogram")).toEqual({ values: [5, 7], edges: [0, 1, 3] });
  });

  it("counts an unlabelled error in a bin that has no statistical one", async () => {
    const text = PUBLISHED["table.yaml"].replace("symerror: 2, label: stat", "symerror: 2");
    expect(await readAs("a.yaml", text)).toMatchObject(RIGHT);
  });

  it("takes whole numbers with Poisson error bars as plain counts", async () => {
    expect((await withErrors("stat +,stat -", "0,1.84,0", "5,3.38,-2.16")).variances).toBeUndefined();
  });

  it("reads blocks, and does not choose between variables of one name", async () => {
    const block = (energy, value) => [`#: SQRT(S),,,${energy}`, "x,x LOW,x HIGH,n", `0.5,0,1,${value}`, ""];
    const text = csv(...block(7, 1), ...block(8, 2));
    expect((await readAs("a.csv", text, "2")).values).toEqual([2]);
    expect(await refusal(readAs("a.csv", text, "n"))).toContain('"n (1)", "n (2)"');
    expect((await (await openFile("a.csv", Buffer.from(text))).list())[1].type).toContain("SQRT(S): 8");
  });

  it("makes a matrix of two independent variables in any order, and wants every cell", async () => {
    const rows = ["true,reco,n", "1,0,3", "0,0,1", "0,1,2", "1,1,4"];
    expect(await readAs("a.csv", csv(...rows))).toMatchObject({
      values: [
        [1, 2],
        [3, 4],
      ],
      xLabel: "true",
    });
    expect(await refusal(readAs("a.csv", csv(...rows.slice(0, -1)), undefined, "matrix"))).toContain(
      "3 of the 2 × 2",
    );
  });

  it("gives no edges to bins with a gap, and no zero for a missing value", async () => {
    const read = (...rows) => readAs("a.csv", csv("x,x LOW,x HIGH,n", ...rows));
    expect(await read("0.5,0,1,5", "2.5,2,3,7")).not.toHaveProperty("edges");
    expect(await refusal(read("0.5,0,1,5", "1.5,1,2,-"))).toContain("bin 2 is missing");
  });

  it.each([
    ["D(SIG)/DPT [PB]", true],
    ["$\\frac{\\mathrm{d}\\sigma}{\\mathrm{d}p_T}$", true],
    ["$d\\sigma/dy$", true],
    ["N [pb/GeV]", true],
    ["N [GeV$^{-1}$]", true],
    ["Events / 25 GeV", false],
    ["Data [counts per bin]", false],
  ])("tells whether %s is per bin width", async (title, isPerWidth) => {
    expect("perWidthSign" in (await readAs("a.csv", csv(`x,x LOW,x HIGH,${title}`, "0.5,0,1,5")))).toBe(
      isPerWidth,
    );
  });

  it("is not unfolded per bin width until the analysis says whether it is", async () => {
    const source = await readAs("a.csv", csv("x,x LOW,x HIGH,dN/dx", "1,0,2,50", "4,2,6,30"));
    const estimates = async (data) => {
      const result = await unfold({
        data,
        response: [
          [0.5, 0],
          [0, 0.5],
        ],
        bins: "all",
        method: "ls",
      });
      return result.methods.ls.intervals.map(({ estimate }) => Math.round(estimate));
    };
    expect(await refusal(estimates(source))).toContain("perWidth: true");
    expect(await estimates({ source, perWidth: true })).toEqual([200, 240]);
    expect(await estimates({ source, perWidth: false })).toEqual([100, 60]);
  });
});

it("an efficiency's edge that cuts a truth bin gives it the mean by width", async () => {
  const { methods } = await unfold({
    data: [100, 100],
    response: [
      [1, 0],
      [0, 1],
    ],
    truthEdges: [0.5, 1.5, 2.5],
    efficiency: { values: [0.2, 0.6], edges: [0, 1.75, 4] },
    bins: "all",
    method: "ls",
  });
  expect(methods.ls.intervals.map(({ estimate }) => Math.round(estimate))).toEqual([500, 200]);
});

describe("YODA", () => {
  it("is read through gzip, by a path with or without its slash", async () => {
    const packed = gzipSync(PUBLISHED["histogram.yoda"] + PUBLISHED["scatter.yoda"]);
    for (const path of ["/A/h", "A/h"]) expect(await readAs("a.yoda.gz", packed, path)).toMatchObject(RIGHT);
  });

  it("is refused where gzip's checksum shows a changed number, in a file of one member or two", async () => {
    const [first, last] = ["scatter.yoda", "histogram.yoda"].map((name) =>
      gzipSync(PUBLISHED[name], { level: 0 }),
    );
    expect(await readAs("a.yoda.gz", Buffer.concat([first, last]), "A/h")).toMatchObject(RIGHT);
    last.write("1 3 70", last.indexOf("1 3 40"));
    for (const bytes of [last, Buffer.concat([first, last])])
      expect(await refusal(readAs("a.yoda.gz", bytes, "A/h"))).toContain("checksum");
  });

  it("reads a Histo2D of version 2", async () => {
    const rows = ["0 1 0 2 1", "0 1 2 4 2", "1 3 0 2 3", "1 3 2 4 4"].map((row) => `${row} 9 0 0 0 0 0 1`);
    const text = ["BEGIN YODA_HISTO2D_V2 /h", "---", ...rows, "END YODA_HISTO2D_V2"].join("\n");
    expect(await readAs("a.yoda", text)).toMatchObject({
      values: [
        [1, 2],
        [3, 4],
      ],
      xEdges: [0, 1, 3],
      yEdges: [0, 2, 4],
    });
  });

  it.each([
    [(text) => text.replace(/END.*/, ""), "cut short"],
    [(text) => text.replace(/nan.*\n/, ""), "3 rows, but its edges make 4"],
    [(text) => text.replace("ErrorL", "MaskedBins: [1]\nErrorL"), "bin 1 is missing"],
    [(text) => text.replaceAll("ESTIMATE", "PROFILE"), "means, not counts"],
    [(text) => text + text, "2 objects"],
  ])("refuses what it cannot take as it is (%#)", async (change, cause) => {
    expect(await refusal(readAs("a.yoda", change(PUBLISHED["estimate.yoda"])))).toContain(cause);
  });
});

describeWithShared("public tables", () => {
  const read = (name, ...rest) => readAs(name, readFileSync(sharedPath(`inputs/${name}`)), ...rest);

  it.each(["v2", "v3"])("YODA's Histo1D %s has its flow bins", async (version) => {
    const values = [3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 21];
    expect(await read(`test_histo1d_${version}.yoda`)).toMatchObject({
      values,
      variances: values,
      flow: true,
    });
  });

  it("YODA's Histo2D has the integral of its header, with x running fastest", async () => {
    const { values, variances } = await read("test_histo2d_v3.yoda");
    expect(total(values)).toBe(19306);
    expect([inRange(values)[1][0], inRange(variances)[1][0]]).toEqual([45, 2025]);
  });

  it("HEPData's CSV and JSON have the numbers that stand in them", async () => {
    expect((await read("hepdata-table_9.csv", "Data")).values).toEqual([0, 6, 1, 1, 1, 2, 1, 1, 0, 1, 0, 2]);
    expect((await read("hepdata-table_9.csv", "Expected Background")).variances[1]).toBe(0.51 ** 2);
    expect(await read("hepdata-valid_file.json")).toMatchObject({
      values: [6.7, 5.7, 6.7],
      variances: [0.45 ** 2, 0.4 ** 2, 0.25],
    });
  });
});
