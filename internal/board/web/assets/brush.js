// Draws along the day on one canvas. No work is done for more positions than there are pixels.

import {ink} from './palette.js';

export class Brush {
  /**
   * Clears a canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {{left: number, span: number}} view
   * @param {{rem: number, family: string}} type
   */
  constructor(canvas, view, type) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    const [across, down] = [this.width, this.height].map(size => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, {width: across, height: down});
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, this.width, this.height);
    this.pen.textBaseline = 'middle';
    this.rem = type.rem;
    this.family = type.family;
    this.left = view.left;
    /** The width of one position. */
    this.cell = this.width / view.span;
    this.first = Math.floor(view.left) + 1;
    this.last = Math.ceil(view.left + view.span);
    /** How many positions share a pixel. */
    this.stride = Math.max(1, Math.floor(1 / this.cell));
    /** The thinnest line, which grows with the type, so that it shows on a wall. */
    this.hair = Math.max(1, Math.floor(this.rem / 12));
    this.gap = this.cell >= 5 * this.hair ? this.hair : 0;
    this.colour = '';
    this.font(0.8);
  }

  /** Sets the fill, which is slow enough to be worth skipping. @param {string} colour */
  dip(colour) {
    if (colour !== this.colour) this.pen.fillStyle = this.colour = colour;
  }

  /** @param {number} size In rem, but never too small to read. */
  font(size, weight = 400) {
    this.pen.font = `${weight} ${Math.max(11, size * this.rem)}px ${this.family}`;
  }

  /** The left edge of a position. @param {number} position */
  x(position) {
    return Math.round((position - 1 - this.left) * this.cell);
  }

  /** Paints positions first to last, never too thinly to see. @param {string} name @param {number} first @param {number} last */
  bar(name, first, last, top = 0, height = this.height - top, thinnest = 1) {
    if (last < this.first || first > this.last) return;
    const from = Math.max(-2, this.x(first));
    const width = Math.min(this.width + 2, this.x(last + 1)) - from - this.gap;
    const least = thinnest > 1 ? thinnest * this.hair : 1;
    this.dip(ink(name).fill);
    // Whole pixels are sharper, and much quicker to fill.
    this.pen.fillRect(from - (Math.max(0, least - width) >> 1), Math.round(top), Math.max(least, width), Math.round(height));
  }

  /** @param {string} name @param {number} first @param {number} last */
  frame(name, first, last, top = 0, height = this.height - top, line = 2) {
    line *= this.hair;
    this.pen.strokeStyle = ink(name).fill;
    this.pen.lineWidth = line;
    this.pen.strokeRect(this.x(first), top + line / 2, Math.max(1, this.x(last + 1) - this.x(first) - this.gap), height - line);
  }

  /** Writes in the middle of some positions, in the colour that goes on an ink, if there is room. @param {string} text @param {string} name @param {number} first @param {number} last */
  label(text, name, first, last, y = this.height / 2) {
    const [from, to] = [Math.max(0, this.x(first)), Math.min(this.width, this.x(last + 1))];
    if (to - from < 0.7 * this.rem || this.pen.measureText(text).width > to - from - 3) return false;
    this.dip(ink(name).text);
    this.pen.textAlign = 'center';
    this.pen.fillText(text, (from + to) / 2, y + 0.5);
    return true;
  }

  /**
   * Visits each visible run of equal values.
   * @template T
   * @param {number} count The positions that have a value.
   * @param {(position: number) => T} valueAt
   * @param {(value: T, first: number, last: number) => void} visit
   */
  runs(count, valueAt, visit) {
    const end = Math.min(count, this.last);
    for (let first = this.first, next = first; first <= end; first = next) {
      const value = valueAt(first);
      do next += this.stride;
      while (next <= end && valueAt(next) === value);
      visit(value, first, Math.min(end, next - 1));
    }
  }

  /** Paints ranges that come in order, and those whose pixels touch as one. @param {string} name @param {{first: number, last: number}[]} ranges */
  ranges(name, ranges, top = 0, height = this.height - top, thinnest = 1) {
    for (let i = 0; i < ranges.length;) {
      const {first} = ranges[i];
      let {last} = ranges[i++];
      for (; i < ranges.length && ranges[i].first >= first && this.x(ranges[i].first) + this.gap <= this.x(last + 1); i++) last = Math.max(last, ranges[i].last);
      this.bar(name, first, last, top, height, thinnest);
    }
  }
}

/** The page's type, for its canvases. */
export function pageType() {
  const style = getComputedStyle(document.body);
  return {rem: parseFloat(style.fontSize), family: style.fontFamily};
}

/** @param {number[]} positions */
export const singly = positions => positions.map(position => ({first: position, last: position}));
