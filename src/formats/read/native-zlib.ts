/** Unpacks a zlib stream of at most `most` bytes, and throws if it is longer or fails its checksum. */
export type Unzlib = (stream: Uint8Array, most: number) => Promise<Uint8Array>;

/** Set where the platform has a zlib of its own, which is several times as fast as one in JavaScript. */
export const nativeZlib: { unpack?: Unzlib } = {};
