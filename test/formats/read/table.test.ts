import { describe, expect, it } from "vitest";
import { inRange, readAs, readSample, refusal, rounded, sampleEvents } from "../../support/reading.js";
import { sampleAnalysis } from "../../support/sample-analysis.js";

const reader = (purpose) => (text, column) => readAs("a.csv", text, column, purpose);
const [histogram, matrix, events, edges] = ["histogram", "matrix", "events", "edges"].map(reader);

describe("a table read as a histogram", () => {
  it.each([
    "5\n7\n9",
    "5,7,9",
    "5 7 9",
    "count\n5\n7\n9",
    ",0\n0,5\n1,7\n2,9",
    "pt,count\n10,5\n20,7\n30,9",
    "x,x_err,y\n1,.5,5\n2,.5,7\n3,.5,9",
  ])("gives bare values for %j", async (text) => expect(await histogram(text)).toEqual([5, 7, 9]));

  it.each([
    "low,high,value,error\n0,1,5,2\n1,3,7,3",
    "0,1,5,2\n1,3,7,3",
    "error,value,high,low\n2,5,1,0\n3,7,3,1",
    "low,high,value,variance\n0,1,5,4\n1,3,7,9",
    "# xlow xhigh sumw sumw2\n# made today\n0 1 5 4\n1 3 7 9",
  ])("gives edges and variances for %j", async (text) => {
    expect(await histogram(text)).toEqual({ values: [5, 7], edges: [0, 1, 3], variances: [4, 9] });
  });

  it("takes bins that reach to infinity for the flow bins", async () => {
    const read = await histogram("low,high,count\n0,1,5\n1,inf,7");
    expect(read).toEqual({ values: [0, 5, 7], edges: [0, 1], flow: true });
  });

  it("takes a column of edges that is one longer than the values", async () => {
    expect(await histogram("edges,count\n0,5\n1,7\n3,")).toEqual({ values: [5, 7], edges: [0, 1, 3] });
  });

  it("joins edges that differ by rounding", async () => {
    const read = await histogram("low,high,count\n0,1.2000000476837158,5\n1.2,2,7");
    expect(read.edges).toEqual([0, 1.2, 2]);
  });

  it("reads thousands marks where the decimal mark is plain", async () => {
    expect((await histogram("low;high;count\n0;0,5;1.234\n0,5;1;2.345,5")).values).toEqual([1234, 2345.5]);
    expect((await histogram('low,high,count\n0,0.5,"1,234"\n0.5,1,987')).values).toEqual([1234, 987]);
  });

  it("gives a named column the table's edges and only its own errors", async () => {
    const text = "low,high,data,mc,bkg,mc_err\n0,1,5,4,1,2\n1,3,7,8,1,3";
    expect(await histogram(text, "DATA")).toEqual({ values: [5, 7], edges: [0, 1, 3] });
    expect(await histogram(text, "mc")).toEqual({ values: [4, 8], edges: [0, 1, 3], variances: [4, 9] });
    expect(await histogram(text, "bkg")).toEqual({ values: [1, 1], edges: [0, 1, 3] });
    expect(await histogram(text, "mc_err")).toEqual([2, 3]);
  });

  it.each([
    ["low,high,count\n0,1,5\n1,2,", 'line 3, column "count": the cell is empty'],
    ["0,1,\n1,2,7\n2,3,9", "line 1, column 3: the cell is empty"],
    [",7,9", "column 1: the cell is empty"],
    ["n/a\n5\n7", '"n/a" is not a finite number'],
    ["#DIV/0!\n5\n7", '"#DIV/0!" is not a number'],
    ["5x\n7\n9", "a heading or a mistyped number"],
    ["low,high,count\n0,1,5\n1,2", "line 3 has 2 cells"],
    ["low,high,count\n0,1,5\n2,3,7", "starts at 2, but the one before it ends at 1"],
    ["bin,count\n1,5\n3,7", "3 follows 1"],
    ["pt,count\n3,9\n1,7\n2,5", "not clear which to take"],
    ["low,high,signal,weight\n0,1,5,2\n1,2,7,3", "not clear which to take"],
    ["12,5\n13,5\n7,25", "If its commas are decimal commas"],
    ["1,234;2,345", "a decimal mark or a thousands mark"],
    ["1,5;2.5", "does not go with the decimal commas"],
    ["0\n5.0\n7.0", "the name that pandas gives"],
    ["bin,count\na,5\nb,7\nTotal,12", 'the row "Total" does not look like a bin'],
    ["low,high,count,error\n0,1,5,-2", "an uncertainty cannot be -2"],
    ["low,high,count,stat,syst\n0,1,5,2,1", "several columns of errors"],
    ["low,high,count", "no rows of numbers"],
  ])("refuses %j", async (text, cause) => expect(await refusal(histogram(text))).toContain(cause));

  it.each(["rel_error", "error (%)", "err_up", "error^2", "error²", "syst"])(
    "does not take %s for the statistical error",
    async (name) => {
      const message = await refusal(histogram(`low,high,count,${name}\n0,1,5,2\n1,2,7,3`));
      expect(message).toContain(`"${name}" may be a relative, one-sided, squared or systematic error`);
    },
  );

  it("suggests the nearest name for a column that is not there", async () => {
    expect(await refusal(histogram("low,high,count\n0,1,5", "cuont"))).toContain('Did you mean "count"?');
  });
});

describe("a table read as a matrix", () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  const cells = "1,2,6\n0,0,1\n0,1,2\n0,2,3\n1,0,4\n1,1,5";

  it("arranges the long form, in any order of rows", async () => {
    expect(await matrix(`reco,truth,count\n${cells}`)).toEqual(rows);
    expect(await matrix(`x,y,z\n${cells}`)).toEqual({ values: rows });
  });

  it("keeps the edges and errors of the long form", async () => {
    const text = "reco_low,reco_high,truth_low,truth_high,value,error\n0,1,0,4,5,2\n1,3,0,4,7,3";
    expect(await matrix(text)).toMatchObject({
      values: [[5], [7]],
      variances: [[4], [9]],
      xEdges: [0, 1, 3],
      yEdges: [0, 4],
    });
  });

  it("labels a matrix that has truth first, and does not transpose it", async () => {
    for (const text of [`truth,reco,count\n${cells}`, "truth\\reco,10,20,30\n10,1,2,3\n20,4,5,6"])
      expect(await matrix(text)).toEqual({ values: rows, xLabel: "truth", yLabel: "reco" });
  });

  it.each([
    ["5,2\n3,", "line 2, column 2: the cell is empty"],
    ["5,2,\n3,4,1", "line 1, column 3: the cell is empty"],
    ["5\t\t1\n7\t\t1", "line 1, column 2: the cell is empty"],
    ["reco,truth,count\n0,0,1\n0,1,2\n1,1,4", "no row for the cell at reco 1, truth 0"],
    [`reco,truth,count\n${cells}\n1,1,5`, "reco 1, truth 1 is listed twice"],
    [cells, "does not say which column is which"],
    [`a,b,count\n${cells}`, "does not say which column is which"],
    ["0,1,2\n5,6,1\n7,8,1", "values or the numbers of the columns"],
    ["1,5\n2,6\n3,7\n4,8", "values or the numbers of the rows"],
    ["t1,t2,All\n5,6,11\n7,8,15", 'the column "All" does not look like a bin'],
  ])("refuses %j", async (text, cause) => expect(await refusal(matrix(text))).toContain(cause));
});

describe("a table read as events", () => {
  it.each([
    "truth,reco\n1,\n2,3",
    "truth\treco\n1\t\n2\t3",
    "truth,reco\n1,nan\n2,3",
    "id,name,reco\n1,a,\n2,b,3",
    "name,reco\na,\nb,3",
    'reco\n""\n3',
  ])("keeps the event whose cell is missing in %j", async (text) => {
    expect(await events(text, "reco")).toEqual([NaN, 3]);
  });

  it.each(["reco\n1\n\n2", "reco\n\n1\n2"])(
    "refuses the empty line in %j, which may be an event",
    async (text) => {
      expect(await refusal(events(text))).toContain("an empty line may be an event");
    },
  );

  it("picks a column by number where there is no header", async () => {
    expect(await events("1.5,\n2.5,3", "2")).toEqual([NaN, 3]);
  });

  it("asks which of several columns is meant", async () => {
    expect(await refusal(events("truth,reco\n1,2"))).toContain("as in a.csv:reco");
  });
});

describe("a table read as edges", () => {
  it.each(["0,1,3", "0\n1\n3", "0,1\n1,3", "low,high,count\n0,1,5\n1,3,7", ",edges\n0,0\n1,1\n2,3"])(
    "gives the edges in %j",
    async (text) => expect(await edges(text)).toEqual([0, 1, 3]),
  );

  it("refuses one end of each bin", async () => {
    expect(await refusal(edges("low,high\n0,1\n1,3", "low"))).toContain("lacks an edge");
  });
});

describe("the sample tables", () => {
  it("hold the sample analysis", async () => {
    const { data, migration } = sampleAnalysis();
    const read = await readSample("data.csv", undefined, "histogram");
    expect(read).toEqual({ values: inRange(data.values), edges: data.edges });
    expect(await readSample("response.csv", undefined, "matrix")).toEqual(inRange(migration.values));
    expect(rounded(await readSample("events.csv", "reco", "events"))).toEqual(sampleEvents("reco"));
  });
});
