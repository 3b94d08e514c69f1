/** A copy that worker threads see without another. */
export function sharedCopy<Array extends Int32Array | Float64Array>(array: Array): Array {
  const Kind = array.constructor as new (buffer: SharedArrayBuffer) => Array;
  const copy = new Kind(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}
