const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

function rotated(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Bob Jenkins's lookup3 hash, with which HDF5 checks its structures and orders the names of links. */
export function checksum(bytes: Uint8Array): number {
  const state = new Int32Array(3).fill(0xdeadbeef + bytes.length);
  for (let start = 0; start < bytes.length; start += 12) {
    for (let i = 0; i < 12 && start + i < bytes.length; i++) state[i >> 2] += bytes[start + i] << (8 * (i & 3));
    const isLast = start + 12 >= bytes.length;
    for (const [round, bits] of (isLast ? FINAL_ROTATIONS : MIX_ROTATIONS).entries()) {
      const changed = (round + (isLast ? 2 : 0)) % 3;
      const before = (changed + 2) % 3;
      const turned = rotated(state[before], bits);
      state[changed] = isLast ? (state[changed] ^ state[before]) - turned : (state[changed] - state[before]) ^ turned;
      if (!isLast) state[before] += state[(changed + 1) % 3];
    }
  }
  return state[2] >>> 0;
}
