const SCAN = 8;
/** In the logarithm: the maximum is found to 1 %. */
const WIDTH = 0.01;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

export interface SearchPoint {
  readonly factor: number;
  readonly value: number;
}

/**
 * The factor at which `valueAt` is largest: an even scan of the logarithm, then golden sections around
 * its best point. `best` is absent if that is an end of the range. `points` are all that were tried.
 */
export async function maximise(
  valueAt: (factor: number) => Promise<number>,
  from: number,
  to: number,
): Promise<{ best?: SearchPoint; points: SearchPoint[] }> {
  const points: SearchPoint[] = [];
  const tryAt = async (logarithm: number): Promise<SearchPoint> => {
    const factor = Number(Math.exp(logarithm).toPrecision(6));
    points.push({ factor, value: await valueAt(factor) });
    return points.at(-1)!;
  };
  for (let at = 0; at <= SCAN; at++)
    await tryAt(Math.log(from) + (at / SCAN) * Math.log(to / from));
  let best = points.reduce((a, b) => (b.value > a.value ? b : a));
  const place = points.indexOf(best);
  let [low, high] = [Math.max(0, place - 1), Math.min(SCAN, place + 1)].map((at) =>
    Math.log(points[at].factor),
  );
  while (high - low > WIDTH) {
    const middle = Math.log(best.factor);
    const next = middle + GOLDEN * (high - middle > middle - low ? high - middle : low - middle);
    const point = await tryAt(next);
    if (point.value > best.value)
      [best, low, high] = next > middle ? [point, middle, high] : [point, low, middle];
    else [low, high] = next > middle ? [low, next] : [next, high];
  }
  points.sort((a, b) => a.factor - b.factor);
  return { best: best === points[0] || best === points.at(-1) ? undefined : best, points };
}
