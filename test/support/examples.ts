import { readFileSync } from "node:fs";

/** Each exported function in a file of declarations, and each overload, with what its comment says. */
export function functionsIn(path) {
  const declared = /(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?export declare function (\w+)(?:<.*?>)?\(([^]*?)\): /g;
  return Array.from(readFileSync(path, "utf8").matchAll(declared), ([, comment = "", name, list]) => {
    const [text, example = ""] = comment.replace(/^ \*(\/| |$)/gm, "").split("@example\n");
    return {
      name,
      parameters: Array.from(list.matchAll(/(?:^|, )(\w+)\??: /g), ([, word]) => word),
      explained: Array.from(text.matchAll(/^@param (\w+) \S/gm), ([, word]) => word),
      example,
    };
  });
}

/** An example as a program that throws unless each `value; // 0.95` is true, to the digits shown. */
export const checking = (example) =>
  example.replace(/^(.*); \/\/ (".*"|[\d.]+)$/gm, (line, value, shown) => {
    const digits = shown.split(".")[1]?.length ?? 0;
    const found = shown.startsWith('"') ? `JSON.stringify(${value})` : `(${value}).toFixed(${digits})`;
    return `{ const found = ${found}; if (found !== '${shown}') throw new Error(found + ${JSON.stringify(` in ${line}`)}); }`;
  });
