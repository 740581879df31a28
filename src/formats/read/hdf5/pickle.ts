import { grouped } from "../../../wording.js";
import { NUMBER_TYPES, viewOf } from "../bytes.js";

/** One byte can ask for an object on the heap. An array takes about twenty steps, and a number one. */
const MOST_STEPS = 5_000_000;
const STOP = 0x2e;

/** What a pickle asks to have called. Nothing is: it only keeps the arguments and the state. */
export class Call {
  state?: unknown;
  constructor(
    readonly name: unknown,
    readonly args: unknown[],
  ) {}
}

/** Where a string of bytes lies in the pickle. */
export class Span {
  constructor(
    readonly start: number,
    readonly length: number,
  ) {}
}

/** Protocols 4 and 5, as far as arrays need them. Throws on any other pickle. The names are those of Python's pickletools. */
export function unpickled(bytes: Uint8Array): unknown {
  const [view, decoder] = [viewOf(bytes), new TextDecoder()];
  const [stack, memo]: unknown[][] = [[], []];
  const marks: number[] = [];
  let at = 0;
  const skip = (length: number): number => {
    if (length > bytes.length - at) throw new Error("it is cut short");
    at += length;
    return at - length;
  };
  const garbled = (): never => {
    throw new Error(`it is garbled at byte ${at}`);
  };
  const next = (code: string, isLittle = true): number =>
    NUMBER_TYPES[code]!.get(view, skip(NUMBER_TYPES[code]!.size), isLittle);
  const span = (length: number): Span => new Span(skip(length), length);
  const text = (length: number): string => decoder.decode(bytes.subarray(skip(length), at));
  const last = (count: number): unknown[] => (count <= stack.length ? stack.splice(-count) : garbled());
  const marked = (): unknown[] => stack.splice(marks.pop() ?? garbled());
  const recalled = (index: number): unknown => (index < memo.length ? memo[index] : garbled());
  const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : garbled());
  const append = (items: unknown[]): void => items.forEach((item) => listIn(stack.at(-1)).push(item));
  const call = ([name, args]: unknown[]): Call => new Call(name, listIn(args));
  const build = ([built, state]: unknown[]): Call =>
    built instanceof Call ? Object.assign(built, { state }) : garbled();
  const steps: Record<number, (() => unknown) | undefined> = {
    0x80: () => skip(1), // PROTO
    0x95: () => skip(8), // FRAME
    0x94: () => memo.push(stack.at(-1)), // MEMOIZE
    0x68: () => stack.push(recalled(next("u1"))), // BINGET
    0x6a: () => stack.push(recalled(next("u4"))), // LONG_BINGET
    0x28: () => marks.push(stack.length), // MARK
    0x4e: () => stack.push(null), // NONE
    0x88: () => stack.push(1), // NEWTRUE
    0x89: () => stack.push(0), // NEWFALSE
    0x4b: () => stack.push(next("u1")), // BININT1
    0x4d: () => stack.push(next("u2")), // BININT2
    0x4a: () => stack.push(next("i4")), // BININT
    0x47: () => stack.push(next("f8", false)), // BINFLOAT
    0x8c: () => stack.push(text(next("u1"))), // SHORT_BINUNICODE
    0x58: () => stack.push(text(next("u4"))), // BINUNICODE
    0x43: () => stack.push(span(next("u1"))), // SHORT_BINBYTES
    0x42: () => stack.push(span(next("u4"))), // BINBYTES
    0x96: () => stack.push(span(next("u8"))), // BYTEARRAY8
    0x29: () => stack.push([]), // EMPTY_TUPLE
    0x5d: () => stack.push([]), // EMPTY_LIST
    0x85: () => stack.push(last(1)), // TUPLE1
    0x86: () => stack.push(last(2)), // TUPLE2
    0x87: () => stack.push(last(3)), // TUPLE3
    0x74: () => stack.push(marked()), // TUPLE
    0x61: () => append(last(1)), // APPEND
    0x65: () => append(marked()), // APPENDS
    0x93: () => stack.push(last(2)[1]), // STACK_GLOBAL
    0x52: () => stack.push(call(last(2))), // REDUCE
    0x62: () => stack.push(build(last(2))), // BUILD
  };
  for (let code = next("u1"), count = 0; code !== STOP; code = next("u1")) {
    const step = steps[code];
    if (!step) throw new Error(`it is garbled, or holds more than arrays, at byte ${at}`);
    if (++count > MOST_STEPS) throw new Error(`it has more than ${grouped(MOST_STEPS)} parts`);
    step();
  }
  return stack.length === 1 && at === bytes.length ? stack[0] : garbled();
}
