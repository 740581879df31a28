import type { Accent, Part } from "../../formats/write/tlatex.js";
import { advanceOf, isInArimo } from "./metrics.js";
import type { Point } from "./shapes.js";

export interface Face {
  size: number;
  isBold?: boolean;
  isItalic?: boolean;
}

/** Characters of one face and one font, from a point on their baseline. */
export interface Piece extends Face {
  text: string;
  x: number;
  y: number;
  width: number;
  isSymbol: boolean;
  /** A stroke is drawn for it, so it must stand exactly here. */
  isPinned?: boolean;
}

/** A label that is laid out from (0, 0) on its baseline, with y downward. */
export interface Formula {
  pieces: Piece[];
  /** Bars, roots and accents, which are drawn because fonts place combining characters badly. */
  strokes: Point[][];
  width: number;
  ascent: number;
  descent: number;
}

/** In ems. */
const [SCRIPT_SIZE, FRACTION_SIZE] = [0.72, 0.92];
const [RISE, DROP, FRACTION_BAR] = [0.4, 0.24, 0.3];
const [CAPITAL, SHORT, DESCENDER] = [0.72, 0.53, 0.21];
const ALL_SHORT = /^[acegmnopqrsuvwxyzαγεϵηικμνπρστυχω]+$/u;

export function formulaOf(parts: readonly Part[], face: Face): Formula {
  const whole: Formula = { pieces: [], strokes: [], width: 0, ascent: 0, descent: 0 };
  let start = 0;
  parts.forEach((part, k) => {
    if (typeof part === "string" || part.kind !== "script") {
      start = whole.width;
      return put(whole, formulaOfPart(part, face), start, 0);
    }
    const isOpposite = (other?: Part): boolean =>
      typeof other === "object" && other.kind === "script" && other.level !== part.level;
    if (!isOpposite(parts[k - 1])) start = whole.width;
    const apart = isOpposite(parts[k - 1]) || isOpposite(parts[k + 1]) ? 0.08 : 0;
    const body = part.body.map((one, i) =>
      i === 0 && part.level > 0 && typeof one === "string" ? one.replace(/^-/, "−") : one,
    );
    const script = formulaOf(body, { ...face, size: SCRIPT_SIZE * face.size });
    put(whole, script, start, face.size * (part.level > 0 ? -RISE - apart : DROP + apart));
  });
  return whole;
}

function put(whole: Formula, part: Formula, x: number, y: number): void {
  whole.pieces.push(...part.pieces.map((piece) => ({ ...piece, x: piece.x + x, y: piece.y + y })));
  whole.strokes.push(...part.strokes.map((line) => line.map(([u, v]): Point => [u + x, v + y])));
  whole.width = Math.max(whole.width, x + part.width);
  whole.ascent = Math.max(whole.ascent, part.ascent - y);
  whole.descent = Math.max(whole.descent, part.descent + y);
}

function formulaOfPart(part: Exclude<Part, { kind: "script" }>, face: Face): Formula {
  if (typeof part === "string") return letters(part, face);
  if (part.kind === "face")
    return formulaOf(part.body, {
      size: face.size,
      isBold: part.isBold || face.isBold,
      isItalic: part.isItalic || face.isItalic,
    });
  if (part.kind === "accent") return accented(pinned(formulaOf(part.body, face)), part.accent, face.size);
  const { size } = face;
  const [over, under] = [part.body, part.under].map((one) =>
    pinned(formulaOf(one, { ...face, size: FRACTION_SIZE * size })),
  );
  const [width, bar, gap] = [
    Math.max(over.width, under.width) + 0.2 * size,
    -FRACTION_BAR * size,
    0.14 * size,
  ];
  const whole = { ...formulaOf([], face), width };
  const indent = (one: Formula): number => (part.kind === "frac" ? (width - one.width) / 2 : 0);
  put(whole, over, indent(over), bar - gap - over.descent);
  put(whole, under, indent(under), bar + gap + Math.max(under.ascent, CAPITAL * FRACTION_SIZE * size));
  if (part.kind === "frac") whole.strokes.push(pointsOf([0.05 * size, bar, width - 0.05 * size, bar]));
  return whole;
}

function pinned(formula: Formula): Formula {
  return { ...formula, pieces: formula.pieces.map((piece) => ({ ...piece, isPinned: true })) };
}

function letters(text: string, face: Face): Formula {
  const pieces: Piece[] = [];
  let width = 0;
  for (const character of text) {
    const isSymbol = !isInArimo(character);
    if (pieces.at(-1)?.isSymbol !== isSymbol)
      pieces.push({ ...face, text: "", x: width, y: 0, width: 0, isSymbol });
    const [piece, advance] = [pieces.at(-1)!, face.size * advanceOf(character, face.isBold)];
    piece.text += character;
    piece.width += advance;
    width += advance;
  }
  const ascent = face.size * (ALL_SHORT.test(text) ? SHORT : CAPITAL);
  return {
    pieces,
    strokes: [],
    width,
    ascent,
    descent: /[gjpqy(|βγζημξρϕφχψ]/.test(text) ? DESCENDER * face.size : 0,
  };
}

function pointsOf(coordinates: readonly number[]): Point[] {
  return coordinates.flatMap((x, k): Point[] => (k % 2 === 0 ? [[x, coordinates[k + 1]]] : []));
}

/** The lines of each accent, as x and y in turn: x from −1 to 1 across it, and y from 0 to 1 upward. */
const SHAPES: Record<Exclude<Accent, "sqrt" | "slash">, number[][]> = {
  bar: [[-1, 0.1, 1, 0.1]],
  overline: [[-1, 0.1, 1, 0.1]],
  tilde: [[-1, 0.1, -0.75, 0.6, -0.45, 0.75, 0.45, 0.1, 0.75, 0.25, 1, 0.75]],
  hat: [[-0.8, 0, 0, 1, 0.8, 0]],
  check: [[-0.8, 1, 0, 0, 0.8, 1]],
  dot: [[0, 0, 0, 0.6]],
  ddot: [-0.5, 0.5].map((x) => [x, 0, x, 0.6]),
  vec: [
    [-1, 0.5, 1, 0.5],
    [0.45, 1.1, 1, 0.5, 0.45, -0.1],
  ],
};

function accented(body: Formula, accent: Accent, size: number): Formula {
  const top = -body.ascent - 0.13 * size;
  if (accent === "slash") {
    const { x, width } = body.pieces[0] ?? { x: 0, width: 0 };
    return { ...body, strokes: [...body.strokes, pointsOf([x, 0.1 * size, x + width, top])] };
  }
  if (accent === "sqrt") {
    const [roof, foot] = [Math.min(top, -0.8 * size), Math.max(body.descent, 0.05 * size)];
    const whole = { ...formulaOf([], { size }), width: body.width + 0.6 * size, ascent: -roof };
    put(whole, body, 0.52 * size, 0);
    const sign = [0.02 * size, -0.3 * size, 0.12 * size, -0.37 * size, 0.28 * size, foot, 0.46 * size, roof];
    whole.strokes.push(pointsOf([...sign, whole.width - 0.04 * size, roof]));
    return whole;
  }
  const half = Math.max(0.17 * size, body.width / 2 - 0.04 * size);
  const middle = body.width / 2 + (body.pieces[0]?.isItalic ? 0.1 * size : 0);
  const lines = SHAPES[accent].map((line) =>
    pointsOf(line).map(([x, y]): Point => [middle + x * half, top - 0.17 * size * y]),
  );
  return { ...body, strokes: [...body.strokes, ...lines], ascent: 0.17 * size - top };
}
