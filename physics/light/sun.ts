// Where the sun is. Instants are in seconds from an origin; places in degrees, north and east positive.

const DAY = 86400;
const RADIAN = Math.PI / 180;

export interface Sun {
  /** The geometric angle of the sun's centre from the zenith, in degrees: there is no refraction. */
  readonly zenith: (instant: number, latitude: number, longitude: number) => number;
  /** The solar noon that is nearest to `instant`. */
  readonly noon: (instant: number, longitude: number) => number;
}

/** In degrees. The equation of time is the true sun's hour angle less the mean sun's. */
type SolarPosition = Record<"declination" | "equationOfTime", number>;

/** Into the range from −180 to 180 degrees. */
const wrapped = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

/**
 * The ephemeris is asked once for each day. Declination and equation of time change so slowly that a
 * cubic through four days gives them to 1e-4 degrees. `origin` is in seconds since 1970 UTC. It is
 * kept apart, since a sum of that size is too coarse for the solver's derivative in time.
 */
export async function loadSun(origin: number): Promise<Sun> {
  const firstDay = Math.floor(origin / DAY);
  const daysAt = (instant: number): number => (origin - firstDay * DAY + instant) / DAY;
  const astronomy = await import("astronomy-engine");
  const days = new Map<number, SolarPosition>();
  const atMidnight = (day: number): SolarPosition => {
    if (!days.has(day)) {
      const time = astronomy.MakeTime(new Date((firstDay + day) * DAY * 1000));
      const seen = astronomy.GeoVector(astronomy.Body.Sun, time, true);
      const ofDate = astronomy.RotateVector(astronomy.Rotation_EQJ_EQD(time), seen);
      const { ra, dec } = astronomy.EquatorFromVector(ofDate);
      const equationOfTime = wrapped(15 * (astronomy.SiderealTime(time) - ra) - 180);
      days.set(day, { declination: dec, equationOfTime });
    }
    return days.get(day)!;
  };
  const between = (instant: number, what: keyof SolarPosition): number => {
    const day = Math.floor(daysAt(instant));
    const x = daysAt(instant) - day;
    const a = atMidnight(day - 1)[what];
    const b = atMidnight(day)[what];
    const c = atMidnight(day + 1)[what];
    const d = atMidnight(day + 2)[what];
    // Catmull and Rom's spline, whose slope is continuous at midnight.
    return b + (x / 2) * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
  };
  const hourAngle = (instant: number, longitude: number): number =>
    360 * (daysAt(instant) % 1) - 180 + longitude + between(instant, "equationOfTime");

  return {
    zenith(instant, latitude, longitude) {
      const north = latitude * RADIAN;
      const declination = between(instant, "declination") * RADIAN;
      const cosine =
        Math.sin(north) * Math.sin(declination) +
        Math.cos(north) * Math.cos(declination) * Math.cos(hourAngle(instant, longitude) * RADIAN);
      return Math.acos(Math.max(-1, Math.min(1, cosine))) / RADIAN;
    },
    noon(instant, longitude) {
      const nearer = (guess: number): number =>
        guess - (wrapped(hourAngle(guess, longitude)) / 360) * DAY;
      return nearer(nearer(instant));
    },
  };
}
