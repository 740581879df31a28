import type { EventColumn } from "../../data-file.js";
import { exactNumber, NUMBER_TYPES, viewOf } from "../bytes.js";
import { setNumber } from "../wide-integers.js";
import { Call, Span, unpickled } from "./pickle.js";

/** A column of numbers, or of arrays of one length. Many rows may be one object, so numbers are made only when asked for. */
export interface ObjectColumn {
  rows: number;
  width: number;
  numbers(start: number, count: number): EventColumn;
}

interface Cell {
  length: number;
  at(index: number): unknown;
}

/**
 * The columns of a pickled NumPy array of objects, which is how pandas stores columns of arrays. One that holds
 * anything else is undefined. Throws where the pickle is damaged, or is no such array.
 */
export function objectColumns(bytes: Uint8Array, count: number): (ObjectColumn | undefined)[] {
  const { shape, data: cells } = arrayIn(unpickled(bytes)) ?? {};
  if (!shape || !Array.isArray(cells)) throw new Error("it is no array of objects");
  const [rows, columns = 1] = shape;
  if (columns !== count || cells.length !== rows * count) throw new Error("its cells do not fit its shape");

  const view = viewOf(bytes);
  const ofNumbers = new Set<unknown[]>();
  function cellAt(row: number, column: number): Cell | undefined {
    const cell: unknown = (cells as unknown[])[row * count + column];
    if (typeof cell === "number") return [cell];
    if (!Array.isArray(cell)) return vectorIn(cell, view);
    if (!ofNumbers.has(cell) && cell.some((item) => typeof item !== "number")) return undefined;
    ofNumbers.add(cell);
    return cell as number[];
  }

  return Array.from({ length: count }, (_, column) => {
    const width = cellAt(0, column)?.length;
    if (!width) return undefined;
    for (let row = 1; row < rows; row++) if (cellAt(row, column)?.length !== width) return undefined;
    const numbers = (start: number, length: number): EventColumn => {
      const part = { values: new Float64Array(length * width) };
      for (let row = 0; row < length; row++) {
        const cell = cellAt(start + row, column)!;
        for (let k = 0; k < width; k++) setNumber(part, row * width + k, cell.at(k) as number | bigint);
      }
      return part;
    };
    return { rows, width, numbers };
  });
}

/** The parts of a NumPy array. Protocol 5 gives them as arguments, and 4 as a state. */
function arrayIn(value: unknown): { shape: number[]; dtype: unknown; data: unknown } | undefined {
  if (!(value instanceof Call)) return undefined;
  const state: unknown[] = Array.isArray(value.state) ? value.state : [];
  const [data, dtype, shape] = value.name === "_frombuffer" ? value.args : [state[4], state[2], state[1]];
  const isShape = Array.isArray(shape) && shape.length <= 2 && shape.every(Number.isInteger);
  return isShape ? { shape: shape as number[], dtype, data } : undefined;
}

function vectorIn(cell: unknown, view: DataView): Cell | undefined {
  const { shape, dtype, data } = arrayIn(cell) ?? {};
  if (shape?.length !== 1 || !(dtype instanceof Call && data instanceof Span)) return undefined;
  const [code] = dtype.args;
  const type = typeof code === "string" ? NUMBER_TYPES[code] : undefined;
  if (!type?.size) return undefined;
  if (data.length !== shape[0] * type.size) throw new Error("an array in it does not fit its shape");
  const isLittle = !(Array.isArray(dtype.state) && dtype.state[1] === ">");
  return { length: shape[0], at: (k) => exactNumber(type, view, data.start + k * type.size, isLittle) };
}
