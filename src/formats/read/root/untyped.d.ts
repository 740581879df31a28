// jsroot ships no types. jsroot.ts says what is used of it.
declare module "jsroot/io";
