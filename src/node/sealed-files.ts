import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { checkWritable, explainWrite, targetOf } from "./write-files.js";

const SEAL = /^# widebin .*\n/;

/** YAML under a comment with its checksum, by which a later run tells whether it has been edited. */
export function sealed(yaml: string): string {
  const checksum = createHash("sha256").update(yaml).digest("hex").slice(0, 16);
  return `# widebin writes over this file only while it is unedited: ${checksum}\n${yaml}`;
}

/**
 * Refuses a file of a HEPData submission that is not as widebin left it. Earlier releases wrote no seal, so a file
 * without one must hold the `yaml` that is to replace it. While that is unknown, only a broken seal is refused.
 */
export function refuseEdited(path: string, yaml?: string): void {
  checkWritable(path, []);
  const text = textAt(path);
  if (!text) return;
  const hasSeal = SEAL.test(text);
  const isUnedited = hasSeal
    ? sealed(text.replace(SEAL, "")) === text
    : yaml === undefined || withoutRelease(text) === withoutRelease(yaml);
  if (isUnedited) return;
  const cause = hasSeal ? "was edited after widebin wrote it" : "may have been written or edited by hand";
  throw new InputError(
    `${path} ${cause}, and is not written over. Give --hepdata another folder and copy your edits there, or remove that file.`,
  );
}

/** Whether there is a file that widebin did not write, or that was edited since. */
export function isForeign(path: string): boolean {
  const text = textAt(path);
  return Boolean(text) && sealed(text!.replace(SEAL, "")) !== text;
}

const withoutRelease = (yaml: string): string => yaml.replace(/widebin \d+\.\d+\.\d+/, "");

function textAt(path: string): string | undefined {
  const target = targetOf(path);
  try {
    // Git may change the ends of lines, which is no edit.
    return existsSync(target) ? readFileSync(target, "utf8").replaceAll("\r\n", "\n") : undefined;
  } catch (error) {
    throw explainWrite(error, path);
  }
}
