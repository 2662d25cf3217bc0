// What multiplies photolysis rates: a measured j(NO2), and the switching of lights.
import { formatDuration } from "../../io/calendar.js";
import { didYouMean, listNames } from "../../io/suggest.js";
import type { ScenarioContext } from "../context.js";
import { readTime, readSignal } from "../series/series.js";
import { combine, piecewiseSignal, valueAt, type Signal } from "../series/signal.js";
import { below, memoiseSignal } from "./sun.js";

/** A rate that the light gives, and its value in s⁻¹ under the lamp or an overhead sun. */
export interface CalculatedRate {
  readonly signal: Signal;
  readonly full: number;
}

/** Below this share of its full value, the calculated j(NO2) is too uncertain to divide by. */
const MIN_JNO2_FRACTION = 0.01;
/** A measurement above this share is daylight, and no offset of the instrument. */
const DAYLIGHT_FRACTION = 0.1;
const MAX_SWITCHES = 1e6;

/** The names that the common mechanisms give to the photolysis of NO2. */
const NO2_RATE = /^(J4|(J_?)?NO2([-_].*)?)$/i;

/** Where either is 0 the product is a constant, which the solver need not ask for again. */
export function product(a: Signal, b: Signal): Signal {
  const both = combine([a, b], (x, y) => x * y);
  return {
    breaks: both.breaks,
    pieceAt: (time) => (a.pieceAt(time) === 0 || b.pieceAt(time) === 0 ? 0 : both.pieceAt(time)),
  };
}

/** The model's name for the rate that `jNO2` measures. */
function findJno2Name({ model, data, locate, diagnostics }: ScenarioContext): string {
  const stated = data.photolysis?.jNO2Name;
  const all = model.photolysis.map(({ name }) => name);
  const names = all.filter((name) =>
    stated === undefined ? NO2_RATE.test(name) : name === stated,
  );
  if (names.length === 1) return names[0];
  if (stated !== undefined) {
    const message = `${model.name} has no photolysis rate ${stated}`;
    diagnostics.abort("unknown-name", message, locate(["photolysis", "jNO2Name"]), {
      hint: didYouMean(stated, all),
    });
  }
  const message = `it is not clear which photolysis rate of ${model.name} is that of NO2`;
  return diagnostics.abort("invalid-scenario", message, locate(["photolysis", "jNO2"], "key"), {
    hint: `set photolysis.jNO2Name to one of ${listNames(names.length > 0 ? names : all)}`,
  });
}

/**
 * Each rate times m / c, for the measured and the calculated j(NO2). Below c₀ = LEAST_SHARE × full,
 * the factor is 1 + (m − c) / c₀: it is continuous, bounded, and still 1 where the two agree.
 */
export function scaleToMeasuredJno2(
  context: ScenarioContext,
  calculated: ReadonlyMap<string, CalculatedRate>,
): Map<string, Signal> {
  const { data, locate, diagnostics, span } = context;
  const { jNO2, rates } = data.photolysis ?? {};
  if (jNO2 === undefined)
    return new Map(Array.from(calculated, ([name, { signal }]) => [name, signal]));

  const path = ["photolysis", "jNO2"];
  const name = findJno2Name(context);
  const own = calculated.get(name);
  if (Object.hasOwn(rates ?? {}, name))
    return diagnostics.abort(
      "invalid-scenario",
      `${name} is given under rates too`,
      locate(path, "key"),
    );
  if (!own || own.full === 0) {
    const message = `there is nothing to scale: the light gives no rate for ${name}`;
    return diagnostics.abort("invalid-scenario", message, locate(path, "key"), {
      hint: `it needs a zenith angle, the sun or a lamp, and data for ${name}`,
    });
  }
  const measured = readSignal(context, jNO2, path);
  const least = MIN_JNO2_FRACTION * own.full;
  const isDim = below(own.signal, least, span);
  const factor = memoiseSignal(
    combine([measured, own.signal, isDim], (m, c, dim) =>
      dim ? Math.max(0, 1 + (m - c) / least) : m / c,
    ),
  );
  const odd = factor.breaks
    .filter((time) => time >= span[0] && time <= span[1])
    .sort((a, b) => a - b)
    .find((time) => valueAt(isDim, time) && valueAt(measured, time) > DAYLIGHT_FRACTION * own.full);
  if (odd !== undefined) {
    const message = `at ${formatDuration(odd)} the measured j(NO2) is that of daylight, but the sun is down or nearly so`;
    diagnostics.report("doubtful-data", message, locate(path, "key"), {
      hint: "check the time zones and the longitude; the other rates do not follow it there",
    });
  }
  return new Map(
    Array.from(calculated, ([each, { signal }]) => [
      each,
      each === name ? measured : product(signal, factor),
    ]),
  );
}

/** 1 while the lights are on. If the first switch is `on`, the run starts in the dark. */
export function readLightSwitches(context: ScenarioContext): Signal | undefined {
  const { data, locate, diagnostics, span } = context;
  const lights = data.photolysis?.lights;
  if (!lights) return undefined;
  const { every } = lights;
  const switches = (["off", "on"] as const)
    .flatMap((key, state) =>
      [lights[key] ?? []].flat().flatMap((text, index) => {
        const path = ["photolysis", "lights", key, ...(Array.isArray(lights[key]) ? [index] : [])];
        const time = readTime(context, text, path);
        if (time === undefined) return [];
        return { time: every ? time - every * Math.floor(time / every) : time, key, state, path };
      }),
    )
    .sort((a, b) => a.time - b.time);
  const fault = (message: string, path: readonly PropertyKey[]): never => {
    diagnostics.throwIfErrors();
    return diagnostics.abort("invalid-scenario", message, locate(path));
  };
  if (switches.length === 0) fault("lights need a time to go on or off", ["photolysis", "lights"]);
  switches.forEach(({ time, key, path }, at) => {
    const before = at > 0 || every ? switches.at(at - 1) : undefined;
    if (before?.key === key) fault(`the lights are already ${key} at this time`, path);
    if (before?.time === time) fault("the lights go on and off at the same time", path);
  });

  const [first, last] = span.map((time) => (every ? Math.floor(time / every) : 0));
  if ((last - first) * switches.length > MAX_SWITCHES) {
    const message = `the lights would switch over ${MAX_SWITCHES} times`;
    diagnostics.abort("limit-exceeded", message, locate(["photolysis", "lights", "every"]));
  }
  const all = Array.from({ length: last - first + 1 }, (_, period) =>
    switches.map(({ time, state }) => ({ time: time + (first + period) * (every ?? 0), state })),
  ).flat();
  return piecewiseSignal(
    [Math.min(span[0], all[0].time) - 1, ...all.map(({ time }) => time)],
    [1 - all[0].state, ...all.map(({ state }) => state)],
    "steps",
  );
}
