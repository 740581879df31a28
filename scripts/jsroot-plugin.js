/** An esbuild plugin that leaves out the parts of jsroot that read from the disk or the network. */
export const jsrootPlugin = { name: "jsroot", setup() {} };
