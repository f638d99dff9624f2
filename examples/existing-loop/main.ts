// Turns an HDR image's samples into bytes: first with the loop that a program already has, then with two lines changed.
import { accelerate, backend } from 'lanewise';

const GAMMA = 2.4;

/** Reinhard's curve, and then the sRGB encoding. Both versions use it as it is. */
function toneMap(radiance: number, exposure: number): number {
  const exposed = radiance * exposure;
  const linear = exposed / (1 + exposed);
  if (linear <= 0.0031308) return 255 * 12.92 * linear;
  return 255 * (1.055 * linear ** (1 / GAMMA) - 0.055);
}

function before(pixels: Uint8ClampedArray, image: Float32Array, exposure: number): void {
  for (let i = 0; i < image.length; i++) pixels[i] = toneMap(image[i], exposure);
}

const toneMapAll = accelerate(toneMap, { constants: { GAMMA } });

function after(pixels: Uint8ClampedArray, image: Float32Array, exposure: number): void {
  toneMapAll.into(pixels, image, exposure);
}

// A ramp over 20 stops.
const image = new Float32Array(640 * 480).map((_, i, { length }) => 2 ** ((20 * i) / length - 14));

function timed(name: string, version: typeof before): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(image.length);
  let best = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    version(pixels, image, 1.5);
    best = Math.min(best, performance.now() - start);
  }
  console.log(`${name} ${best.toFixed(2)} ms`);
  return pixels;
}

const expected = timed('Before:', before);
const actual = timed('After: ', after);
console.log(`Accelerated: ${toneMapAll.accelerated}, on ${backend().name}`);
console.log(
  `Pixels that differ: ${actual.filter((value, i) => value !== expected[i]).length} of ${actual.length}`,
);
