// The animated maps of a grid run.
import type { GridPageData, MapField } from "../grid/data.js";
import type { MapAxis } from "../grid/geography.js";
import { make, byId } from "./dom.js";
import { RAMP, createColourScale, rangeOfKnown } from "./map-colours.js";
import { MapDrawing } from "./map-drawing.js";
import { draw } from "./plotter.js";
import { evenTicks, tickLabels, formatValue } from "./ticks.js";

const PANELS = 3;
const FRAME_MS = 350;

/** `edge` is the side of the map from which the ticks are placed. */
function showAxis(
  element: HTMLElement,
  { label, range: [low, high] }: MapAxis,
  edge: "left" | "bottom",
): void {
  const ticks = evenTicks(low, high);
  tickLabels(ticks).forEach((text, at) => {
    const tick = make("span", "tick", text);
    tick.style[edge] = `${(100 * (ticks[at] - low)) / (high - low)}%`;
    element.append(tick);
  });
  element.append(make("span", "title", label));
}

/** Sets up one map with its choices, and gives what draws it anew. */
function createPanel(
  figure: Element,
  data: GridPageData,
  drawing: MapDrawing,
  first: MapField,
): () => void {
  const { nx, ny, fields, sites, geography, layerNames } = data;
  const part = <Type extends HTMLElement>(selector: string): Type =>
    figure.querySelector<Type>(selector)!;
  const [fieldChoice, layerChoice] = figure.querySelectorAll("select");
  const canvas = part<HTMLCanvasElement>("canvas");
  const reading = part("output");
  fieldChoice.append(
    ...fields.map((each) => new Option(each.name, undefined, false, each === first)),
  );
  part(".ramp").style.background = RAMP;
  showAxis(part(".axis.x"), geography.x, "left");
  showAxis(part(".axis.y"), geography.y, "bottom");

  const frame = (): number => byId<HTMLInputElement>("frame").valueAsNumber;
  const isChecked = (id: string): boolean => byId<HTMLInputElement>(id).checked;
  const field = (): MapField => fields[fieldChoice.selectedIndex];
  const allTimes = (): Float64Array => field().layers[layerChoice.selectedIndex];
  const now = (): Float64Array => allTimes().subarray(frame() * nx * ny, (frame() + 1) * nx * ny);

  const showValue = (where: string, value: number): void => {
    reading.textContent = Number.isNaN(value)
      ? "none at this time"
      : `${where} ${formatValue(value)} ${field().unit}`;
  };
  const redraw = (): void => {
    const scale = createColourScale(isChecked("per-frame") ? now() : allTimes(), isChecked("log"));
    drawing.draw(canvas, now(), scale, frame());
    const hasScale = !Number.isNaN(scale.high);
    part(".low").textContent = hasScale ? formatValue(scale.low) : "";
    part(".ramp").textContent = hasScale ? formatValue(scale.middle) : "\u00a0";
    part(".high").textContent = hasScale ? `${formatValue(scale.high)} ${field().unit}` : "";
    showValue("highest", rangeOfKnown(now()).high);
  };
  const showField = (): void => {
    const { name, unit, layers } = field();
    const layer = layerChoice.selectedIndex;
    layerChoice.replaceChildren(
      ...layers.map((_, at) => new Option(layerNames[at], undefined, false, at === layer)),
    );
    layerChoice.hidden = layers.length === 1;
    canvas.setAttribute("aria-label", `Map of ${name}`);
    const series = field().series.map((values, site) => ({ name: sites[site].name, values }));
    if (series.length > 0)
      draw(part(".series"), { x: data.axis, label: unit, series, height: 190 });
    else part(".series").replaceChildren();
    redraw();
  };
  fieldChoice.addEventListener("change", showField);
  layerChoice.addEventListener("change", redraw);
  canvas.addEventListener("pointerleave", redraw);
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    const cell = (share: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const at =
      cell(1 - offsetY / canvas.clientHeight, ny) * nx + cell(offsetX / canvas.clientWidth, nx);
    showValue("here", now()[at]);
  });
  showField();
  return redraw;
}

/** What is drawn over the maps. */
function describeMarks({ sites, geography }: GridPageData, fastest: number): string {
  const { pointSources, areaSources, coast } = geography;
  return [
    fastest > 0 &&
      `Arrows are the wind in the lowest layer; the longest is ${formatValue(fastest)} m/s.`,
    sites.length > 0 && "Dots are sites.",
    pointSources.length > 0 && "Triangles are point sources.",
    areaSources.length > 0 && "Dashes enclose area sources.",
    coast.length > 0 && "The solid line is the coast, from Natural Earth.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function showMaps(data: GridPageData): void {
  const { nx, ny, fields, labels } = data;
  const slider = byId<HTMLInputElement>("frame");
  const play = byId("play");
  const drawing = new MapDrawing(data);

  // It opens at the time when the first field is highest at the ground.
  const [values] = fields[0].layers;
  slider.max = String(labels.length - 1);
  slider.valueAsNumber = Math.floor(
    values.reduce(
      (best, value, at) => (value > values[best] || Number.isNaN(values[best]) ? at : best),
      0,
    ) /
      (nx * ny),
  );
  // All are in place before any plot takes its width.
  const { content } = byId<HTMLTemplateElement>("panel");
  const maps = byId("maps");
  maps.append(...fields.slice(0, PANELS).map(() => content.cloneNode(true)));
  const panels = [...maps.children].map((figure, at) =>
    createPanel(figure, data, drawing, fields[at]),
  );
  const show = (): void => {
    byId("when").textContent = labels[slider.valueAsNumber];
    for (const redraw of panels) redraw();
  };
  for (const id of ["frame", "log", "per-frame"]) byId(id).addEventListener("input", show);

  let timer: number | undefined;
  play.addEventListener("click", () => {
    clearInterval(timer);
    const advance = (): void => {
      slider.valueAsNumber = (slider.valueAsNumber + 1) % labels.length;
      show();
    };
    timer = timer === undefined ? window.setInterval(advance, FRAME_MS) : undefined;
    play.textContent = timer === undefined ? "Play" : "Pause";
  });
  byId("legend").textContent = describeMarks(data, drawing.fastest);
  show();
}
