import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { randomStream } from "../nature/random.js";
import { observed, simulated, WIDE_EDGES } from "../nature/spectra.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { estimates } from "../support/results.js";
import { describeWithShared, sharedPath } from "../support/shared.js";

const folder = scratchFolder();
const { json, refuse, succeed } = commandIn(folder);
const write = (name, content) => writeFileSync(join(folder, name), JSON.stringify(content));
const read = (name) => readFileSync(join(folder, name), "utf8");

describe("a file of measurements", () => {
  const ODD = "=<b>/../_y&";
  const [ofX, ofY] = simulated(randomStream(1), 1e5);
  const { x, y } = observed(randomStream(2), 3000, 100);
  mkdirSync(join(folder, "x"));
  write("x/data.json", x.data);
  write("x/x.json", {
    ...ofX,
    ...x,
    data: "data.json",
    ratioBend: "20%",
    systematics: [{ name: "own", normalization: "1%" }],
  });
  write("all.json", {
    bins: WIDE_EDGES,
    ratioBend: "10%",
    systematics: [{ name: "luminosity", normalization: "2%" }],
    measurements: { x: "x/x.json", [ODD]: { ...ofY, ...y } },
    derived: [{ name: "ratio", value: `x / \`${ODD}\`` }],
  });
  const result = json("unfold all.json --out r.json");

  it("reads each from its own folder, with the keys of the top", () => {
    expect([result.format, result.version, result.order]).toEqual(["widebin-measurements", 1, ["x", ODD]]);
    expect(result.order.map((name) => result.measurements[name].bend.assumed)).toEqual([0.2, 0.1]);
    expect(result.measurements.x.methods["bias-aware"].shifts.map(({ name }) => name)).toEqual([
      "luminosity",
      "own",
    ]);
    expect(json("unfold all.json --ratio-bend 30% --spectrum x").bend.assumed).toBe(0.3);
  });

  it("is shown again in every format, with its names as text", () => {
    const outputs = ["csv", "tex", "html", "svg", "yoda"].map((ending) => `--out r.${ending}`).join(" ");
    expect(json(`show r.json ${outputs} --hepdata hep`)).toEqual(result);
    const rows = Papa.parse(read("r.csv").trim(), { header: true }).data;
    expect([...new Set(rows.map(({ spectrum }) => spectrum))]).toEqual(["x", `'${ODD}`, "ratio"]);
    expect(Number(rows[10].lower)).toBe(result.derived.ratio.methods["bias-aware"].intervals[0].lower);
    for (const name of ["r.html", "r.svg", "r.tex"]) expect(read(name)).not.toContain("<b>");
    expect(read("r.yoda").match(/^Path: .*/gm)).toEqual(
      [1, 2, 3].map((k) => `Path: /REF/WIDEBIN/d0${k}-x01-y01`),
    );

    const tables = parseAllDocuments(read("hep/submission.yaml"))
      .slice(1)
      .map((one) => one.toJS());
    expect(readdirSync(join(folder, "hep")).length).toBe(new Set(tables.map(({ name }) => name)).size + 1);
    const [total] = parse(read("hep/covariance-1-2.yaml")).dependent_variables;
    expect(total.values.map(({ value }) => value)).toEqual(
      result.covariance.slice(0, 5).flatMap((row) => row.slice(5)),
    );
  });

  it("has parts that are ordinary results", () => {
    write("ratio.json", result.derived.ratio);
    expect(succeed("show ratio.json --out one.html --out one.svg --hepdata one")).toMatch(
      /Ratio: 95% intervals/,
    );
    expect(refuse("show r.json --spectrum ratio --plot fit --out f.svg")).toMatch(
      /derived spectrum has no plot "fit"/,
    );
    expect(refuse("show r.json --spectrum rato")).toMatch(/Did you mean "ratio"/);
    expect(json("compare r.json --spectrum x --prediction 800,700,600,500,400").predictions[0].degrees).toBe(
      5,
    );
  });

  it("writes over none of its inputs", () => {
    for (const input of ["x/x.json", "x/data.json"]) {
      expect(refuse(`unfold all.json --out ${input}`)).toMatch(/input/);
      expect(refuse(`show r.json --spectrum ratio --out ${input}`)).toMatch(/not written over/);
    }
  });

  it("is refused where it is damaged", () => {
    write("cut.json", { ...result, covariance: result.covariance.slice(1) });
    expect(refuse("show cut.json")).toMatch(/damaged/);
  });

  it("has a study that is the same in shards", () => {
    for (const k of [0, 1]) succeed(`coverage all.json --toys 20 --jobs 1 --shard ${k}/2 --out s${k}.json`);
    const whole = json("coverage all.json --toys 20 --jobs 1 --out c.svg");
    expect(json("merge s0.json s1.json")).toEqual(whole);
    expect(whole.warnings.map(({ code }) => code)).toContain("uncorrelated-toys");
  });

  it("opens in the explorer one measurement at a time", () => {
    succeed("explore all.json --spectrum x --no-open --out page.html");
    const packed = JSON.parse(/<script id="analysis"[^>]*>(.*?)<\/script>/.exec(read("page.html"))[1]);
    expect([packed.keys.data, packed.files[0].name, packed.keys.bins]).toEqual([
      "x/data.json",
      "x/data.json",
      WIDE_EDGES,
    ]);
  });
});

describeWithShared("jets in PbPb and pp", () => {
  it("give the ratio for all six centralities from one file", () => {
    const inFile = (object) => `${sharedPath("real/jets-pbpb-pp.root")}:${object}`;
    const perWidth = (object) => ({ source: inFile(object), perWidth: true });
    const centralities = [0, 1, 2, 3, 4, 5].map((k) => `cent${k}`);
    const pbpb = (name) => ({
      data: perWidth(`PbPb_data_minbiasSub_${name}`),
      response: inFile(`hpbpb_anaBin_matrix_HLT_R3_20_eta_20_${name}`),
      generated: perWidth(`hpbpb_anaBin_JetComb_gen_R3_20_eta_20_${name}`),
    });
    // Unlike those of PbPb, this truth histogram is not divided by the width.
    const pp = {
      data: perWidth("hpp_anaBin_HLTComb_R3_20_eta_20"),
      response: inFile("hpp_anaBin_matrix_HLT_R3_20_eta_20"),
      generated: inFile("hpp_anaBin_JetComb_gen_R3_20_eta_20"),
    };
    write("jets.json", {
      truthAxis: "x",
      recoBins: [74, 84, 97, 114, 133, 153, 174, 196, 220, 245, 300, 330, 362, 395],
      bins: [114, 133, 174, 220, 300],
      ratioBend: "20%",
      density: true,
      independent: true,
      measurements: { pp, ...Object.fromEntries(centralities.map((name) => [name, pbpb(name)])) },
      derived: centralities.map((name) => ({ name: `${name} over pp`, value: `${name} / pp` })),
    });
    const { derived, warnings } = json("unfold jets.json --plot derived --out jets.svg");
    expect(warnings.filter(({ severity }) => severity === "invalid")).toEqual([]);
    expect(
      Object.values(derived).flatMap((one) =>
        one.methods["bias-aware"].intervals.map(({ status }) => status),
      ),
    ).toEqual(new Array(24).fill("ok"));
    // The file's own unfolded pp spectrum has 0.564 in this bin.
    expect(estimates(derived["cent0 over pp"], "bias-aware")[0] / (0.00316 / 0.564)).toBeCloseTo(1, 0.7);
  });
});
