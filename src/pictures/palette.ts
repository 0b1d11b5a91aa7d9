/** Reduces a picture to a few colours: median cut, then Floyd-Steinberg dithering. */
import type { Bitmap } from './bitmap.js';
import type { Rgb } from './display.js';

export const CLEAR = -1;

export interface Indexed {
  palette: Rgb[];
  /** For each pixel, its place in the palette or `CLEAR`. */
  indices: Int16Array;
}

/** The pixels whose colours agree in the top five bits of each channel. */
interface Bin {
  count: number;
  colour: Rgb;
}

interface Box extends Bin {
  bins: Bin[];
  /** The channel in which the colours differ most, and the squared error in it. */
  channel: number;
  error: number;
}

const BINS = 1 << 15;
/** All of the error would make noise of what the palette lacks, and a longer sequence. */
const DIFFUSION = 0.75 / 16;

const binOf = (red: number, green: number, blue: number): number =>
  ((red >> 3) << 10) | ((green >> 3) << 5) | (blue >> 3);

function histogram(data: Uint8Array): Bin[] {
  const sums = new Uint32Array(BINS * 4);
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] === 0) continue;
    const bin = binOf(data[at]!, data[at + 1]!, data[at + 2]!) * 4;
    sums[bin]! += data[at]!;
    sums[bin + 1]! += data[at + 1]!;
    sums[bin + 2]! += data[at + 2]!;
    sums[bin + 3]!++;
  }
  const bins: Bin[] = [];
  for (let at = 0; at < sums.length; at += 4) {
    const count = sums[at + 3]!;
    if (count > 0)
      bins.push({
        count,
        colour: [sums[at]! / count, sums[at + 1]! / count, sums[at + 2]! / count],
      });
  }
  return bins;
}

function boxOf(bins: Bin[]): Box {
  const box = {
    bins,
    count: 0,
    colour: [0, 0, 0] as [number, number, number],
    channel: 0,
    error: 0,
  };
  for (let channel = 0; channel < 3; channel++) {
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (const bin of bins) {
      const level = bin.colour[channel]!;
      count += bin.count;
      sum += level * bin.count;
      squares += level * level * bin.count;
    }
    const error = bins.length > 1 ? squares - (sum * sum) / count : 0;
    box.count = count;
    box.colour[channel] = Math.round(sum / count);
    if (error > box.error) Object.assign(box, { channel, error });
  }
  return box;
}

function choosePalette(data: Uint8Array, colours: number): Rgb[] {
  const all = histogram(data);
  if (all.length === 0) return [];
  const boxes = [boxOf(all)];
  while (boxes.length < colours) {
    const worst = boxes.reduce((a, b) => (b.error > a.error ? b : a));
    const { bins, channel, colour } = worst;
    const low = bins.filter((bin) => bin.colour[channel]! < colour[channel]!);
    const high = bins.filter((bin) => bin.colour[channel]! >= colour[channel]!);
    if (worst.error === 0) break;
    if (low.length === 0 || high.length === 0) worst.error = 0;
    else boxes.splice(boxes.indexOf(worst), 1, boxOf(low), boxOf(high));
  }
  return boxes.map(({ colour }) => colour);
}

function nearest(levels: Uint8Array, red: number, green: number, blue: number): number {
  let best = 0;
  let least = 1 << 30;
  for (let at = 0; at < levels.length; at += 3) {
    const r = levels[at]! - red;
    const g = levels[at + 1]! - green;
    const b = levels[at + 2]! - blue;
    const distance = r * r + g * g + b * b;
    if (distance < least) {
      least = distance;
      best = at;
    }
  }
  return best / 3;
}

const clamped = (level: number): number => (level < 0 ? 0 : level > 255 ? 255 : (level + 0.5) | 0);

export function reduceColours({ data, width, height }: Bitmap, colours: number): Indexed {
  const palette = choosePalette(data, colours);
  const levels = Uint8Array.from(palette.flat());
  const indices = new Int16Array(width * height).fill(CLEAR);
  const known = new Int16Array(BINS).fill(CLEAR);
  // The errors left for this row and the next, with a pixel to spare at each end.
  let here = new Int16Array((width + 2) * 3);
  let below = new Int16Array(here.length);
  const spread = (at: number, error: number): void => {
    here[at + 3]! += error * 7;
    below[at - 3]! += error * 3;
    below[at]! += error * 5;
    below[at + 3]! += error;
  };
  const ditherRow = (first: number): void => {
    for (let pixel = first, at = 3; pixel < first + width; pixel++, at += 3) {
      if (data[pixel * 4 + 3] === 0) continue;
      const red = clamped(data[pixel * 4]! + here[at]! * DIFFUSION);
      const green = clamped(data[pixel * 4 + 1]! + here[at + 1]! * DIFFUSION);
      const blue = clamped(data[pixel * 4 + 2]! + here[at + 2]! * DIFFUSION);
      const bin = binOf(red, green, blue);
      if (known[bin] === CLEAR) known[bin] = nearest(levels, red, green, blue);
      const index = (indices[pixel] = known[bin]!);
      spread(at, red - levels[index * 3]!);
      spread(at + 1, green - levels[index * 3 + 1]!);
      spread(at + 2, blue - levels[index * 3 + 2]!);
    }
  };
  for (let y = 0; y < height; y++) {
    ditherRow(y * width);
    [here, below] = [below, here.fill(0)];
  }
  return { palette, indices };
}
