import { Dataset as Stored, Group, Module, type Reference } from "h5wasm";
import type { JsonObject } from "../json/parse.js";
import { attribute } from "./fields.js";
import { textsOf } from "./texts.js";

// What uhi.io.hdf5 writes: a group whose attributes are the keys of the JSON form, and whose datasets are its arrays.

export function isUhiGroup(group: Group): boolean {
  const keys = group.keys();
  return ["axes", "ref_axes", "storage"].every((key) => keys.includes(key));
}

/** The JSON form, with the path of a dataset in place of each array of numbers. */
export function describedUhi(group: Group): JsonObject {
  // The references give the order of the axes, and the names of their groups need not.
  const references = (group.get("axes") as Stored).value as Reference[];
  return {
    ...attributesOf(group),
    axes: references.map((reference) =>
      partOf(group.root.get(Module.get_referenced_name(group.file_id, reference.ref_data, true)) as Group),
    ),
    storage: partOf(group.get("storage") as Group),
    ...(group.keys().includes("metadata") && { metadata: attributesOf(group.get("metadata") as Group) }),
  };
}

function partOf(group: Group): JsonObject {
  const part = attributesOf(group);
  for (const key of group.keys()) {
    const child = group.get(key);
    if (child instanceof Group) part[key] = attributesOf(child);
    else if (child instanceof Stored) part[key] = key === "categories" ? textsOf(child) : child.path;
  }
  return part;
}

function attributesOf(group: Group): JsonObject {
  const entries = Object.entries(group.attrs).map(([key, { metadata }]) => {
    const value = attribute(group, key);
    // h5py stores a truth value as an enumeration.
    if (metadata.enum_type) return [key, Boolean(Number(value))];
    return [key, typeof value === "string" ? value : Number(value)];
  });
  return Object.fromEntries(entries) as JsonObject;
}
