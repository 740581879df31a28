import { InputError } from "../../../errors.js";

/** Marks a number as the length of what follows. It leaves 30 bits for that length. */
const BYTE_COUNT = 0x40000000;
const NEW_CLASS = 0xffffffff;
const LONG_TEXT = 255;

const encoder = new TextEncoder();

/** Big-endian bytes, and the few frames that ROOT puts round them. */
export class Bytes {
  private data = new Uint8Array(1024);
  private view = new DataView(this.data.buffer);
  length = 0;

  get written(): Uint8Array {
    return this.data.subarray(0, this.length);
  }

  /** Makes room, and says where it starts. It replaces `data` and `view`, so it must be called before they are read. */
  private take(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length >= BYTE_COUNT)
      throw new InputError("The result is too large for a ROOT file. Write it as JSON, or use fewer bins.");
    if (this.length > this.data.length) {
      const grown = new Uint8Array(2 * this.length);
      grown.set(this.data);
      [this.data, this.view] = [grown, new DataView(grown.buffer)];
    }
    return at;
  }

  raw(bytes: ArrayLike<number>): this {
    const at = this.take(bytes.length);
    this.data.set(bytes, at);
    return this;
  }

  zeros(count: number): this {
    this.take(count);
    return this;
  }

  byte(value: number): this {
    return this.raw([value]);
  }

  short(value: number): this {
    return this.raw([value >> 8, value]);
  }

  ints(...values: number[]): this {
    for (const value of values) this.short(value >>> 16).short(value);
    return this;
  }

  float(value: number): this {
    const at = this.take(4);
    this.view.setFloat32(at, value);
    return this;
  }

  doubles(values: ArrayLike<number>): this {
    const at = this.take(8 * values.length);
    for (let k = 0; k < values.length; k++) this.view.setFloat64(at + 8 * k, values[k]);
    return this;
  }

  text(text: string): this {
    const bytes = encoder.encode(text);
    return (bytes.length < LONG_TEXT ? this.byte(bytes.length) : this.byte(LONG_TEXT).ints(bytes.length)).raw(
      bytes,
    );
  }

  /** Fills in what was not known when its room was taken. */
  overwrite(at: number, other: Bytes): void {
    this.data.set(other.written, at);
  }

  /** An object's members, after their length and the version of their class. */
  versioned(version: number, write: () => void): this {
    return this.counted(() => {
      this.short(version);
      write();
    });
  }

  /** An object behind a pointer, which names its class. */
  pointed(className: string, write: () => void): this {
    return this.counted(() => {
      this.ints(NEW_CLASS).raw(encoder.encode(className)).byte(0);
      write();
    });
  }

  private counted(write: () => void): this {
    const at = this.take(4);
    write();
    this.view.setUint32(at, BYTE_COUNT + this.length - at - 4);
    return this;
  }
}
