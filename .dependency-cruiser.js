export default {
  forbidden: [{ name: "no-circular", severity: "error", from: {}, to: { circular: true } }],
  options: {
    includeOnly: "^src/",
    // An import of types ties two files together as much as any other.
    tsPreCompilationDeps: true,
  },
};
