// Every thread instantiates this module on one shared memory, so it has no static data and no allocator.
export { changesSoon, drain } from "./queue";
export { factorTriangle, packTriangle } from "./triangle";
export { setScratch, updateBlock } from "./update";
export { addProduct, substitute } from "./vector";
