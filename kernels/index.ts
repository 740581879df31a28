// AssemblyScript, compiled to WebAssembly by scripts/build-kernels.js. src/numerics/kernels.ts declares and
// explains each export. Sums run in an order that depends on sizes alone, never on addresses.

export { placeFace, placeGenerators } from "./active-set/layout";
export * from "./active-set/walk";
export * from "./banded";
export * from "./dense";
export * from "./panels";
export * from "./path";
export * from "./poisson";
