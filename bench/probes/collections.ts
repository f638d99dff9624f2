// Prints how many garbage collections a million calls of a compiled kernel's `into` cause.
import { GCProfiler } from 'node:v8';
import { compile } from 'lanewise';
import { triple } from '#harness';

const mix = compile((a, b, gain) => a.mul(gain).add(b));
const { x, y, out } = triple(Float64Array, 64);

function callRepeatedly(calls: number): void {
  for (let i = 0; i < calls; i++) mix.into(out, x, y, 0.5);
}

callRepeatedly(100_000);
const profiler = new GCProfiler();
profiler.start();
callRepeatedly(1_000_000);
console.log(profiler.stop().statistics.length);
