// The build copies these files beside the bundle, and an import gives the path from there.
declare module "*.wasm" {
  const path: string;
  export default path;
}

declare module "*.ttf" {
  const path: string;
  export default path;
}
