import { describe, expect, it } from "vitest";
import { readAs } from "../../support/reading.js";

const HISTOGRAM = { values: [1250, -2.5, 0, 7.125], edges: [-1, 0.5, 2, 4.25, 10] };
const BINS = "-1,0.5,1250\n0.5,2,-2.5\n2,4.25,0\n4.25,10,7.125\n";
const MATRIX = [
  [0.5, 0.25, 0],
  [0.125, 0.5, 1e-120],
  [0, 0.25, 0.75],
  [0, 0, 0.125],
];
const CELLS = MATRIX.map((row) => `${row}\n`).join("");

const eachLine = (change) => (text) => text.replace(/^[^#\n].*$/gm, change);
const eachNumber = (change) => (text) => text.replace(/-?\d[\d.e-]*/g, change);
const separated = (mark) => eachLine((line) => line.replaceAll(",", mark));
const decimalCommas = (mark) => (text) => separated(mark)(text).replaceAll(".", ",");
const utf16 = (text) => Buffer.from(text, "utf16le");

const FORMS = {
  "nothing odd": (text) => text,
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 and no mark": utf16,
  "a legacy code page": (text) => Buffer.from(`# Données en µb\n${text}`, "latin1"),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Macintosh line ends": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  semicolons: separated(";"),
  tabs: separated("\t"),
  spaces: separated("   "),
  "spaces around commas": separated(" , "),
  "decimal commas and semicolons": decimalCommas(";"),
  "decimal commas and tabs": decimalCommas("\t"),
  "decimal commas and spaces": decimalCommas(" "),
  "decimal commas in quotes": eachNumber((number) => `"${number.replace(".", ",")}"`),
  "Excel's separator hint": (text) => `sep=;\n${separated(";")(text)}`,
  "a title": (text) => `Jet spectrum of run 2\n\n${text}`,
  "a title padded with separators": (text) => `Jet spectrum,,\n,,\n${text}`,
  "a title with a word for each column": (text) => `Low pt bins\n${separated(" ")(text)}`,
  "a comment with a word for each column": (text) => `# row major order\n${text}`,
  "comments above, among and below": (text) => `# one, two\n${text.replace("\n", "\n# 3 more\n")}# end\n`,
  "empty rows": (text) => `\n${text.replaceAll("\n", "\n\n")},,\n`,
  "a separator after each row": eachLine((line) => `${line},`),
  "an empty column to the left": eachLine((line) => `,${line}`),
  "quotes around every cell": eachLine((line) => `"${line.replaceAll(",", '","')}"`),
  "the bars of a Markdown table": eachLine((line) => `| ${line.replaceAll(",", " | ")} |`),
  "NumPy's exponents": eachNumber((number) => Number(number).toExponential(18)),
  "Fortran's exponents": eachNumber((number) =>
    Number(number).toExponential(5).replace("e", "D").replace("D-120", "-120"),
  ),
  "a Unicode minus": (text) => text.replaceAll("-", "−"),
};

describe.each(Object.entries(FORMS))("a table with %s", (_, form) => {
  it("gives the same histogram, with a header or none", async () => {
    for (const text of [`low,high,count\n${BINS}`, BINS])
      expect(await readAs("a.csv", form(text), undefined, "histogram")).toEqual(HISTOGRAM);
  });

  it("gives the same matrix", async () => {
    expect(await readAs("a.csv", form(CELLS), undefined, "matrix")).toEqual(MATRIX);
  });
});

describe("the header of a histogram", () => {
  it.each([
    "LOW,HIGH,COUNT",
    "binLow [GeV],binHigh [GeV],Entries",
    "pt_min,pt_max,N",
    "von,bis,Anzahl",
    "# low high count",
    "low,high,count\nGeV,GeV,-",
    "Run,2018\nlow,high,value",
  ])("may be %j", async (header) => {
    expect(await readAs("a.csv", `${header}\n${BINS}`, undefined, "histogram")).toEqual(HISTOGRAM);
  });
});

describe("an index column", () => {
  const indexed = (rows, start) =>
    rows
      .trim()
      .split("\n")
      .map((row, i) => `${start + i},${row}\n`)
      .join("");

  it.each([
    [",low,high,count\n", 0],
    ["bin,low,high,count\n", 1],
    ['"low","high","count"\n', 1],
    ["", 0],
  ])("is left out of a histogram headed %j", async (header, start) => {
    expect(await readAs("a.csv", header + indexed(BINS, start), undefined, "histogram")).toEqual(HISTOGRAM);
  });

  it.each([",0,1,2\n", ",t1,t2,t3\n", "reco\\truth,400,450,500\n"])(
    "is left out of a matrix headed %j",
    async (header) => {
      expect(await readAs("a.csv", header + indexed(CELLS, 0), undefined, "matrix")).toEqual(MATRIX);
    },
  );
});

describe("a table longer than one piece of the file", () => {
  it("loses no row, whatever the line ends and the encoding", async () => {
    const values = Array.from({ length: 60_000 }, (_, i) => -i - 0.5);
    const text = `x\n${values.map((value, i) => `−${-value}${["\n", "\r\n", "\r"][i % 3]}`).join("")}`;
    for (const bytes of [Buffer.from(text), utf16(text), utf16(text).swap16()])
      expect((await readAs("a.csv", bytes, "x", "events")).join()).toBe(values.join());
  });
});
