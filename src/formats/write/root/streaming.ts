import { Bytes } from "./bytes.js";
import { ARRAY, type Layout, LAYOUTS, type Member, ROLES, TYPES } from "./classes.js";

/** An object, by the names of its members and its bases' members. Those left out are zero, empty or null. */
export interface RootObject {
  className: string;
  members: Record<string, number | string | ArrayLike<number> | RootObject | RootObject[] | undefined>;
}

/** Set in every living object. */
export const ALIVE = 0x03000000;
const COMPILED = 0x10000;
/** The numbers of a base class in a description, where they are not 0. */
const BASE_TYPES: Record<string, number | undefined> = { TObject: 66, TNamed: 67 };

export function bytesOf(object: RootObject): Uint8Array {
  const out = new Bytes();
  stream(out, object);
  return out.written;
}

function stream(out: Bytes, { className, members }: RootObject): void {
  if (className === "TArrayD") return array(out, members.fArray as ArrayLike<number>);
  const { version, bases, members: own } = LAYOUTS[className];
  if (className === "TObject") {
    out.short(version).ints((members.fUniqueID ?? 0) as number, (members.fBits ?? ALIVE) as number);
    return;
  }
  out.versioned(version, () => {
    for (const base of bases) stream(out, { className: base, members });
    for (const member of own) streamMember(out, member, members[member.name]);
  });
}

function streamMember(out: Bytes, { type, role }: Member, value: RootObject["members"][string]): unknown {
  const [, size, kind] = TYPES[type];
  switch (kind) {
    case "BasicType": {
      const number = (value ?? 0) as number;
      if (type === "double") return out.doubles([number]);
      if (type === "float") return out.float(number);
      return size === 4 ? out.ints(number) : size === 2 ? out.short(number) : out.byte(number);
    }
    case "String":
      return out.text((value ?? "") as string);
    case "BasicPointer":
      return value ? out.byte(1).doubles(value as ArrayLike<number>) : out.byte(0);
    case "ObjectAny":
      return array(out, value as ArrayLike<number>);
    case "Object":
      return stream(out, value as RootObject);
    case "ObjectPointer": {
      const items = ((value ?? []) as RootObject[]).map(
        (item) => () => out.pointed(item.className, () => stream(out, item)),
      );
      if (role === "neverNull") return list(out, items);
      return value ? out.pointed(type.slice(0, -1), () => list(out, items)) : out.ints(0);
    }
  }
}

function array(out: Bytes, values: ArrayLike<number> = []): void {
  out.ints(values.length).doubles(values);
}

function collectionStart(out: Bytes, length: number): void {
  stream(out, { className: "TObject", members: {} });
  out.text("").ints(length);
}

function list(out: Bytes, items: readonly (() => unknown)[]): void {
  out.versioned(LAYOUTS.TList.version, () => {
    collectionStart(out, items.length);
    for (const write of items) {
      write();
      // Its drawing option.
      out.text("");
    }
  });
}

/** The streamer information: a list that describes every class. */
export function descriptions(): Uint8Array {
  const out = new Bytes();
  list(
    out,
    Object.entries(LAYOUTS).map(
      ([name, layout]) =>
        () =>
          describeClass(out, name, layout),
    ),
  );
  return out.written;
}

function tagged(out: Bytes, className: string, version: number, write: () => void): void {
  out.pointed(className, () => out.versioned(version, write));
}

function describeClass(out: Bytes, fName: string, { version, checksum, bases, members }: Layout): void {
  tagged(out, "TStreamerInfo", 9, () => {
    stream(out, { className: "TNamed", members: { fName, fBits: ALIVE | COMPILED } });
    out.ints(checksum, version);
    tagged(out, "TObjArray", 3, () => {
      collectionStart(out, bases.length + members.length);
      // The index of its first item.
      out.ints(0);
      for (const base of bases) describeBase(out, base);
      for (const member of members) describeMember(out, member);
    });
  });
}

function describeBase(out: Bytes, name: string): void {
  const { version, checksum } = name === "TArrayD" ? ARRAY : LAYOUTS[name];
  tagged(out, "TStreamerBase", 3, () => {
    element(out, { name, code: BASE_TYPES[name] ?? 0, typeName: "BASE", checksum });
    out.ints(version);
  });
}

function describeMember(out: Bytes, { name, type, role, length }: Member): void {
  const [code, size, kind] = TYPES[type];
  // ROOT reads these two signs from the member's comment.
  const comment = length ? `[${length[0]}]` : role === "neverNull" ? "->" : "";
  tagged(out, `TStreamer${kind}`, 2, () => {
    element(out, { name, comment, code: role ? ROLES[role] : code, size, typeName: type });
    if (length) out.ints(LAYOUTS[length[1]].version).text(length[0]).text(length[1]);
  });
}

interface Element {
  name: string;
  comment?: string;
  code: number;
  size?: number;
  typeName: string;
  checksum?: number;
}

function element(out: Bytes, { name, comment, code, size = 0, typeName, checksum = 0 }: Element): void {
  out.versioned(4, () => {
    stream(out, { className: "TNamed", members: { fName: name, fTitle: comment } });
    // No member is an array of fixed shape. A base keeps its checksum in the second of the five sizes.
    out.ints(code, size, 0, 0).ints(0, checksum, 0, 0, 0).text(typeName);
  });
}
