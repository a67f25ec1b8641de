import { colour, fontFamily } from "../common/theme.js";

/** Browsers draw nothing on a canvas that is taller than about 32,767 pixels. */
const tallestCanvas = 32000;

/** One frame on a canvas whose x axis is time. Making it sizes and clears the canvas. */
export class Surface {
  #font = fontFamily();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./layout.js").Layout} layout
   * @param {import("./viewport.js").Viewport} viewport
   */
  constructor(canvas, layout, viewport) {
    const density = Math.min(devicePixelRatio, tallestCanvas / layout.height);
    this.layout = layout;
    this.viewport = viewport;
    this.width = canvas.clientWidth;
    canvas.width = Math.round(this.width * density);
    canvas.height = Math.round(layout.height * density);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(density, density);
    this.pen.textBaseline = "middle";
  }

  /** @param {string} style Such as "600 12px". */
  setFont(style) {
    this.pen.font = `${style} ${this.#font}`;
  }

  /**
   * Where a time lies, or just outside the canvas if that is far off.
   * @param {number} time
   */
  x(time) {
    return Math.max(-10, Math.min(this.width + 10, this.viewport.xOf(time, this.width)));
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   * @returns {[x: number, y: number, width: number, height: number]}
   */
  box(from, to, top, height) {
    return [this.x(from), top, Math.max(0.5, this.x(to) - this.x(from)), height];
  }

  /**
   * @param {string | CanvasPattern} style
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  bar(style, from, to, top, height) {
    this.pen.fillStyle = style;
    this.pen.fillRect(...this.box(from, to, top, height));
  }

  /** Keeps all further drawing out of the margins. */
  clip() {
    const { left, right } = this.viewport;
    this.pen.beginPath();
    this.pen.rect(left, 0, this.width - left - right, this.layout.height);
    this.pen.clip();
  }

  hatch() {
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(6, 6).getContext("2d"));
    pen.fillStyle = colour("closed");
    pen.fillRect(0, 0, 6, 6);
    pen.fillStyle = colour("line");
    for (let i = 0; i < 6; i++) {
      pen.fillRect(i, 5 - i, 1, 1);
    }
    return this.pen.createPattern(pen.canvas, "repeat") ?? colour("closed");
  }

  /**
   * @param {string} text
   * @param {number} width
   */
  shortened(text, width) {
    const letters = [...text].slice(0, 40);
    let shown = text;
    while (letters.pop() && this.pen.measureText(shown).width > width) {
      shown = `${letters.join("")}…`;
    }
    return shown;
  }
}
