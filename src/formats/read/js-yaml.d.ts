// js-yaml ships no types. This is what yaml.ts uses of it.
declare module "js-yaml" {
  export class Type {
    constructor(tag: string, options: { kind: "scalar" });
  }
  interface Schema {
    extend(more: { implicit: Type[]; explicit: Type[] }): Schema;
  }
  export const CORE_SCHEMA: Schema;
  export const types: { merge: Type };
  export function loadAll(text: string, each: null, options: { schema: Schema }): unknown[];
}
