import { hideTip } from "../widgets.js";

/** A plot's area: two canvases for what is many, under an SVG for its axes and its events. */
export class Frame {
  /**
   * @param {Box} parent which gives the width
   * @param {string} description
   * @param {{height: number, left: number, bottom: number, square?: boolean}} size
   */
  constructor(parent, description, { height, left, bottom, square = false }) {
    const top = 6;
    const room = Math.max(60, Math.floor(parent.node().clientWidth) - left - 14);
    this.left = left;
    this.width = square ? Math.min(room, height) : room;
    this.height = square ? this.width : height;
    this.box = parent
      .append("div")
      .attr("class", "frame")
      .style("height", `${top + this.height + bottom}px`)
      .attr("role", "application")
      .attr("aria-label", description)
      .on("blur", hideTip);
    const addCanvas = () => {
      const canvas = this.box
        .append("canvas")
        .attr("width", Math.round(this.width * devicePixelRatio))
        .attr("height", Math.round(this.height * devicePixelRatio))
        .attr("style", `left:${left}px;top:${top}px;width:${this.width}px;height:${this.height}px`);
      const context = /** @type {CanvasRenderingContext2D} */ (canvas.node()?.getContext("2d"));
      context.scale(devicePixelRatio, devicePixelRatio);
      context.imageSmoothingEnabled = false;
      return context;
    };
    this.base = addCanvas();
    this.overlay = addCanvas();
    this.svg = this.box
      .append("svg")
      .attr("width", left + room + 14)
      .attr("height", top + this.height + bottom)
      .append("g")
      .attr("transform", `translate(${left},${top})`);
    /** @type {Box} */
    this.surface = this.svg
      .append("rect")
      .attr("class", "surface")
      .attr("fill", "transparent")
      .attr("width", this.width)
      .attr("height", this.height);
  }

  /** @param {CanvasRenderingContext2D} context */
  clear(context) {
    context.clearRect(0, 0, this.width, this.height);
    return context;
  }

  /** Replaces the base by an image. @param {(pixels: Uint32Array) => void} paint */
  paint(paint) {
    const image = new ImageData(this.width, this.height);
    paint(new Uint32Array(image.data.buffer));
    const sheet = new OffscreenCanvas(this.width, this.height);
    sheet.getContext("2d")?.putImageData(image, 0, 0);
    this.clear(this.base).drawImage(sheet, 0, 0);
  }

  /** @param {string} label */
  addBottomAxis(label) {
    const text = this.svg
      .append("text")
      .attr("text-anchor", "middle")
      .attr("x", this.width / 2)
      .attr("y", this.height + 32);
    return {
      ticks: this.svg.append("g").attr("transform", `translate(0,${this.height})`),
      label: text.text(label),
    };
  }

  /** @param {string} label @param {number} middle */
  addLeftAxis(label, middle = this.height / 2) {
    this.svg
      .append("text")
      .text(label)
      .attr("text-anchor", "middle")
      .attr("transform", `translate(${11 - this.left},${middle}) rotate(-90)`);
    return this.svg.append("g");
  }

  /** @param {string} events @param {(x: number, y: number) => void} act gets the pointer's place */
  onPointer(events, act) {
    this.surface.on(events, () => act(...d3.mouse(this.surface.node())));
  }

  /** Zooms with the wheel, and pans by dragging. @param {number} most @param {(transform: d3.ZoomTransform) => void} onZoom */
  addZoom(most, onZoom) {
    /** @type {[[number, number], [number, number]]} */
    const extent = [
      [0, 0],
      [this.width, this.height],
    ];
    const zoom = d3
      .zoom()
      .scaleExtent([1, most])
      .extent(extent)
      .translateExtent(extent)
      .on("zoom", () => onZoom(d3.event.transform));
    this.surface.call(zoom);
    return zoom;
  }
}

/** Ticks at whole numbers only. @param {d3.Axis<any>} axis @param {number} count */
export function wholeTicks(axis, count) {
  const ticks = /** @type {Scale} */ (axis.scale()).ticks(count).filter(Number.isInteger);
  return axis.tickValues(ticks).tickFormat(d3.format("d")).tickSizeOuter(0);
}

/** @param {CanvasRenderingContext2D} context @param {string} colour @param {number} width @param {() => void} trace */
export function strokePath(context, colour, width, trace) {
  context.beginPath();
  trace();
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

/** @param {CanvasRenderingContext2D} context @param {number[]} ends x and y of one end, and of the other */
export function traceLine(context, ...ends) {
  context.moveTo(ends[0], ends[1]);
  context.lineTo(ends[2], ends[3]);
}
