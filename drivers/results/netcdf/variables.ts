// A result as the variables of a CF dataset.
import type { AttributeValues } from "../../../io/netcdf/structure.js";
import { provenanceOf } from "../provenance.js";
import type { Flow, RunResult } from "../result.js";
import { AMOUNTS, conditionAttributes, standardNames, timeAttributes } from "./names.js";

export interface ResultVariable {
  /** As wanted; the writer makes it legal. */
  readonly name: string;
  readonly data: Float64Array | Int32Array | string[];
  /** Absent for a coordinate variable, which is its own dimension. */
  readonly dimensions?: readonly ResultVariable[];
  readonly attributes: AttributeValues;
}

export function globalAttributes(result: RunResult): AttributeValues {
  const { mechanism, mechcVersion, scenario, start, status, work, failures, clipped } = result;
  return {
    Conventions: "CF-1.8",
    title: `Box model run of ${mechanism.name}`,
    source: `mechc ${mechcVersion}`,
    // It has no date, so that the same run gives the same file.
    history: `mechc run ${scenario.file}`,
    comment: result.notes.join("\n"),
    mechc_format_version: "1",
    mechanism: mechanism.name,
    mechanism_sha256: mechanism.hash,
    start,
    status,
    provenance: JSON.stringify({ ...provenanceOf(result), work, failures, clipped }),
  };
}

function timeVariable(name: string, seconds: readonly number[], start?: string): ResultVariable {
  const attributes = { long_name: "time", ...timeAttributes(start) };
  return { name, data: Float64Array.from(seconds), attributes };
}

function flowVariables(flows: readonly Flow[], time: ResultVariable): ResultVariable[] {
  if (flows.length === 0) return [];
  const flow: ResultVariable = {
    name: "flow",
    data: Int32Array.from(flows, (_, index) => index + 1),
    attributes: { long_name: "number of the reaction or process" },
  };
  const text = (name: string, long_name: string, of: (flow: Flow) => string): ResultVariable => ({
    name,
    data: flows.map(of),
    dimensions: [flow],
    attributes: { long_name },
  });
  const table = (key: "rate" | "counter", long_name: string, units: string): ResultVariable => {
    const data = new Float64Array(flows.length * time.data.length);
    flows.forEach((each, row) => data.set(each[key], row * time.data.length));
    const coordinates = "flow_label flow_equation flow_process";
    return {
      name: `flow_${key}`,
      data,
      dimensions: [flow, time],
      attributes: { long_name, units, coordinates },
    };
  };
  return [
    flow,
    text("flow_label", "label", ({ label }) => label),
    text("flow_equation", "equation", ({ equation }) => equation),
    text("flow_process", "process", ({ process }) => process ?? "reaction"),
    table("rate", "rate", "cm-3 s-1"),
    table("counter", "rate integrated from the start", "cm-3"),
  ];
}

/** Each dimension comes before its users, and mechc's own names before those of the mechanism. */
export function resultVariables(result: RunResult): ResultVariable[] {
  const { start, unit } = result;
  const time = timeVariable("time", result.times, start);
  const over = (
    axis: ResultVariable,
    name: string,
    values: readonly number[],
    attributes: AttributeValues,
  ): ResultVariable => ({
    name,
    data: Float64Array.from(values),
    dimensions: [axis],
    attributes,
  });
  const standard = standardNames(result);
  const measure =
    unit === "ppbC" ? ", as carbon" : unit === "CFACTOR" ? ", divided by CFACTOR" : "";
  const amount = (name: string, prefix = ""): AttributeValues => ({
    long_name: prefix + name.replace(/^particle:(.*)/, "$1 in particles") + measure,
    standard_name: standard.get(name),
    units: AMOUNTS[unit].units,
    original_name: name,
  });
  return [
    time,
    ...flowVariables(result.flows ?? [], time),
    ...Array.from(result.conditions, ([name, condition]) =>
      over(time, name, condition.values, {
        ...conditionAttributes(name, condition.unit),
        original_name: name,
      }),
    ),
    ...Array.from(result.species, ([name, values]) => over(time, name, values, amount(name))),
    ...[...result.observations].flatMap(([name, { times, values }]) => {
      if (times.length === 0) return [];
      const axis = timeVariable(`observed:${name}:time`, times, start);
      const attributes = { ...amount(name, "observed "), original_name: `observed:${name}` };
      return [axis, over(axis, `observed:${name}`, values, attributes)];
    }),
  ];
}
