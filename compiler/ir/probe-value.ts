/** A number in [0.5, 1.5) that is the same for the same text, and unrelated for another (FNV-1a). */
export function probeValue(text: string): number {
  let hash = 2166136261;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return 0.5 + (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
}
