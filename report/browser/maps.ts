// The animated maps of a grid run.
import type { GridPageData, MapField } from "../grid/data.js";
import { draw } from "./plotter.js";
import { formatValue } from "./ticks.js";

const PANELS = 3;
const FRAME_MS = 350;
const WIDTH = 840;
// Nine stops of viridis (Smith and van der Walt), which is even in lightness.
const STOPS = "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725".split(" ");
const CHANNELS = STOPS.map((hex) => [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)));

export function showMaps(data: GridPageData): void {
  const { nx, ny, aspect, fields, arrows, sites, labels } = data;
  const slider = document.querySelector<HTMLInputElement>("#frame")!;
  const play = document.querySelector<HTMLButtonElement>("#play")!;
  const cellWidth = WIDTH / nx;
  const cellHeight = Math.min((aspect * WIDTH) / nx, (2 * WIDTH) / ny);
  const fastest = arrows.east.reduce(
    (most, east, at) => Math.max(most, Math.hypot(east, arrows.north[at])),
    0,
  );

  const paint = (
    canvas: HTMLCanvasElement,
    values: Float64Array,
    low: number,
    high: number,
  ): void => {
    const cells = new ImageData(nx, ny);
    values.forEach((value, at) => {
      const place = high > low ? ((value - low) / (high - low)) * (STOPS.length - 1) : 0;
      const stop = Math.min(STOPS.length - 2, Math.floor(place));
      const colour = CHANNELS[stop].map(
        (from, channel) => from + (place - stop) * (CHANNELS[stop + 1][channel] - from),
      );
      cells.data.set([...colour, 255], 4 * ((ny - 1 - Math.floor(at / nx)) * nx + (at % nx)));
    });
    const small = new OffscreenCanvas(nx, ny);
    small.getContext("2d")!.putImageData(cells, 0, 0);
    const context = canvas.getContext("2d")!;
    context.imageSmoothingEnabled = false;
    context.drawImage(small, 0, 0, canvas.width, canvas.height);
  };

  const annotate = (canvas: HTMLCanvasElement, frame: number): void => {
    const context = canvas.getContext("2d")!;
    const at = ([i, j]: readonly number[]): [number, number] => [
      i * cellWidth,
      (ny - j) * cellHeight,
    ];
    Object.assign(context, { strokeStyle: "#fff9", lineWidth: 2 });
    arrows.places.forEach((place, index) => {
      const [east, north] = [arrows.east, arrows.north].map(
        (part) => part[frame * arrows.places.length + index],
      );
      const half = fastest && (Math.hypot(east, north) / fastest) * (WIDTH / 30);
      context.translate(...at(place));
      context.rotate(-Math.atan2(north, east));
      context.stroke(
        new Path2D(
          `M${-half} 0H${half}m${-half / 2} ${-half / 4}L${half} 0l${-half / 2} ${half / 4}`,
        ),
      );
      context.resetTransform();
    });
    Object.assign(context, {
      strokeStyle: "#000b",
      fillStyle: "#fff",
      lineWidth: 5,
      lineJoin: "round",
      font: "24px system-ui",
    });
    for (const { name, place } of sites) {
      const [x, y] = at(place);
      const isRight = x > 0.75 * WIDTH;
      context.textAlign = isRight ? "right" : "left";
      const text = [isRight ? `${name} ●` : `● ${name}`, x + (isRight ? 8 : -8), y + 8] as const;
      context.strokeText(...text);
      context.fillText(...text);
    }
  };

  const panelFor = (figure: Element, first: MapField): (() => void) => {
    const part = <Type extends HTMLElement>(selector: string): Type =>
      figure.querySelector<Type>(selector)!;
    const choice = part<HTMLSelectElement>("select");
    const canvas = part<HTMLCanvasElement>("canvas");
    const reading = part("output");
    choice.append(...fields.map((each) => new Option(each.name, undefined, false, each === first)));
    Object.assign(canvas, { width: WIDTH, height: Math.max(1, Math.round(ny * cellHeight)) });
    part(".ramp").style.background = `linear-gradient(to right, #${STOPS.join(", #")})`;
    let field = first;
    let low = 0;
    let high = 0;
    const now = (): Float64Array =>
      field.values.subarray(slider.valueAsNumber * nx * ny, (slider.valueAsNumber + 1) * nx * ny);
    const redraw = (): void => {
      paint(canvas, now(), low, high);
      annotate(canvas, slider.valueAsNumber);
      reading.textContent = `highest ${formatValue(now().reduce((a, b) => Math.max(a, b)))} ${field.unit}`;
    };
    const choose = (): void => {
      field = fields[choice.selectedIndex];
      [low, high] = [Math.min, Math.max].map((pick) => field.values.reduce((a, b) => pick(a, b)));
      part(".low").textContent = formatValue(low);
      part(".high").textContent = `${formatValue(high)} ${field.unit}`;
      canvas.setAttribute("aria-label", `Map of ${field.name}`);
      const series = field.series.map((values, site) => ({ name: sites[site].name, values }));
      if (series.length > 0)
        draw(part(".series"), { x: data.axis, label: field.unit, series, height: 190 });
      else part(".series").replaceChildren();
      redraw();
    };
    choice.addEventListener("change", choose);
    canvas.addEventListener("pointerleave", redraw);
    canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
      const cell = (share: number, count: number): number =>
        Math.max(0, Math.min(count - 1, Math.floor(share * count)));
      const at =
        cell(1 - offsetY / canvas.clientHeight, ny) * nx + cell(offsetX / canvas.clientWidth, nx);
      reading.textContent = `here ${formatValue(now()[at])} ${field.unit}`;
    });
    choose();
    return redraw;
  };

  // It opens at the time when the first field is highest.
  const { values } = fields[0];
  slider.max = String(labels.length - 1);
  slider.valueAsNumber = Math.floor(
    values.reduce((best, value, at) => (value > values[best] ? at : best), 0) / (nx * ny),
  );
  // All are in place before any plot takes its width.
  const { content } = document.querySelector<HTMLTemplateElement>("#panel")!;
  const maps = document.querySelector("#maps")!;
  maps.append(...fields.slice(0, PANELS).map(() => content.cloneNode(true)));
  const panels = [...maps.children].map((figure, at) => panelFor(figure, fields[at]));
  const show = (): void => {
    document.querySelector("#when")!.textContent = labels[slider.valueAsNumber];
    for (const redraw of panels) redraw();
  };
  let timer: number | undefined;
  slider.addEventListener("input", show);
  play.addEventListener("click", () => {
    clearInterval(timer);
    const advance = (): void => {
      slider.valueAsNumber = (slider.valueAsNumber + 1) % labels.length;
      show();
    };
    timer = timer === undefined ? window.setInterval(advance, FRAME_MS) : undefined;
    play.textContent = timer === undefined ? "Play" : "Pause";
  });
  document.querySelector("#fastest")!.textContent = formatValue(fastest);
  show();
}
