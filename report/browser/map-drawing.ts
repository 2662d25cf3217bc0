// Draws one map: its cells, and over them the coast, the sources, the wind and the sites.
import type { GridPageData } from "../grid/data.js";
import type { ColourScale } from "./map-colours.js";

/** In the canvas's pixels. */
const WIDTH = 840;

type Pen = CanvasRenderingContext2D;

export class MapDrawing {
  /** The fastest wind of the run, in m/s. */
  readonly fastest: number;
  private readonly cellWidth: number;
  private readonly cellHeight: number;

  constructor(private readonly data: GridPageData) {
    const { nx, ny, aspect, arrows } = data;
    this.cellWidth = WIDTH / nx;
    this.cellHeight = Math.min((aspect * WIDTH) / nx, (2 * WIDTH) / ny);
    this.fastest = arrows.east.reduce(
      (most, east, at) => Math.max(most, Math.hypot(east, arrows.north[at])),
      0,
    );
  }

  draw(canvas: HTMLCanvasElement, values: Float64Array, scale: ColourScale, frame: number): void {
    canvas.width = WIDTH;
    canvas.height = Math.max(1, Math.round(this.data.ny * this.cellHeight));
    const pen = canvas.getContext("2d")!;
    pen.lineJoin = "round";
    this.drawCells(pen, values, scale);
    this.drawGeography(pen);
    this.drawWind(pen, frame);
    this.drawSites(pen);
  }

  private pixelAt([i, j]: readonly number[]): [number, number] {
    return [i * this.cellWidth, (this.data.ny - j) * this.cellHeight];
  }

  private drawCells(pen: Pen, values: Float64Array, scale: ColourScale): void {
    const { nx, ny } = this.data;
    const cells = new ImageData(nx, ny);
    values.forEach((value, at) => {
      const pixel = (ny - 1 - Math.floor(at / nx)) * nx + (at % nx);
      cells.data.set([...scale.colourOf(value), 255], 4 * pixel);
    });
    const small = new OffscreenCanvas(nx, ny);
    small.getContext("2d")!.putImageData(cells, 0, 0);
    pen.imageSmoothingEnabled = false;
    pen.drawImage(small, 0, 0, pen.canvas.width, pen.canvas.height);
  }

  private drawGeography(pen: Pen): void {
    const { coast, areaSources, pointSources } = this.data.geography;
    const pathThrough = (lines: readonly (readonly (readonly number[])[])[]): Path2D =>
      new Path2D(
        lines.map((line) => `M${line.map((place) => this.pixelAt(place)).join("L")}`).join(""),
      );

    // A dark line under a light one shows on every colour.
    const shore = pathThrough(coast);
    Object.assign(pen, { strokeStyle: "#0008", lineWidth: 4 }).stroke(shore);
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 1.5 }).stroke(shore);

    pen.setLineDash([6, 6]);
    const edges = pathThrough(areaSources.map((edge) => [edge.slice(0, 2), edge.slice(2)]));
    Object.assign(pen, { strokeStyle: "#ff9d5c", lineWidth: 2 }).stroke(edges);
    pen.setLineDash([]);

    const triangles = new Path2D(
      pointSources.map((place) => `M${this.pixelAt(place).join()}m0 -11l10 17h-20z`).join(""),
    );
    Object.assign(pen, { fillStyle: "#ff9d5c", strokeStyle: "#000b" }).fill(triangles);
    pen.stroke(triangles);
  }

  private drawWind(pen: Pen, frame: number): void {
    const { places, east, north } = this.data.arrows;
    Object.assign(pen, { strokeStyle: "#fff9", lineWidth: 2 });
    places.forEach((place, index) => {
      const at = frame * places.length + index;
      const half = this.fastest && (Math.hypot(east[at], north[at]) / this.fastest) * (WIDTH / 30);
      pen.translate(...this.pixelAt(place));
      pen.rotate(-Math.atan2(north[at], east[at]));
      pen.stroke(
        new Path2D(
          `M${-half} 0H${half}m${-half / 2} ${-half / 4}L${half} 0l${-half / 2} ${half / 4}`,
        ),
      );
      pen.resetTransform();
    });
  }

  private drawSites(pen: Pen): void {
    Object.assign(pen, {
      strokeStyle: "#000b",
      fillStyle: "#fff",
      lineWidth: 5,
      font: "24px system-ui",
    });
    for (const { name, place } of this.data.sites) {
      const [x, y] = this.pixelAt(place);
      const isRight = x > 0.75 * WIDTH;
      pen.textAlign = isRight ? "right" : "left";
      const text = [isRight ? `${name} ●` : `● ${name}`, x + (isRight ? 8 : -8), y + 8] as const;
      pen.strokeText(...text);
      pen.fillText(...text);
    }
  }
}
