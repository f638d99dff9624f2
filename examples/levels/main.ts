// `npm start -- FILE.wav`: the levels of a recording, the speed of one fused formula on each back end, and a
// matrix product and a solve. With FILE.mtx it solves a system with that matrix instead.
import { resolve } from 'node:path';
import { backend, span } from 'lanewise';
import { fitPredictor, ORDER } from './prediction.ts';
import { makeTone, type Recording, RecordingError, readRecording } from './recording.ts';
import { GAIN, timeBackends } from './timing.ts';

const USAGE = 'Usage: npm start [-- FILE.wav | FILE.mtx]';

function dBFS(magnitude: number): string {
  // Rounding first keeps a level just under full scale from showing as -0.00.
  const decibels = Number((20 * Math.log10(magnitude)).toFixed(2));
  return `${decibels.toFixed(2)} dBFS`;
}

function printLevels(source: string, { samples, channels, sampleRate }: Recording): void {
  const { name, native, fallbackReason } = backend();
  const reason = fallbackReason ? `: ${fallbackReason}` : '';
  const seconds = (samples.length / channels / sampleRate).toFixed(2);
  console.log(`Back end: ${name} (${native ? 'native' : 'fallback'}${reason})`);
  console.log(
    `Input:    ${source} (${seconds} s, ${sampleRate} Hz, ${channels} channel${channels > 1 ? 's' : ''})`,
  );
  console.log(`RMS:      ${dBFS(span(samples).rms())}`);
  console.log(`Peak:     ${dBFS(span(samples).maxAbs())}`);
}

function printTimings({ samples }: Recording): void {
  const timings = timeBackends(samples);
  const printRow = (name: string, ...cells: string[]): void =>
    console.log(name.padEnd(12) + cells.map((cell) => cell.padStart(16)).join(''));
  console.log(
    `\nGain, soft clip and level, rms(tanh(${GAIN} x)), over ${samples.length} samples. All agree.\n`,
  );
  printRow('', 'level', 'time', 'speed');
  for (const { name, level, microseconds } of timings) {
    const speed = timings[0].microseconds / microseconds;
    printRow(name, dBFS(level), `${microseconds.toFixed(1)} µs`, `${speed.toFixed(2)}x`);
  }
}

function printFit(recording: Recording): void {
  const fit = fitPredictor(recording);
  if (fit === undefined) {
    console.log('\nThe recording starts with too little sound to fit a linear predictor to.');
    return;
  }
  const { windows, productMicroseconds, solveMicroseconds, residual } = fit;
  console.log(`\nA linear predictor of order ${ORDER}, fitted to ${windows} windows.\n`);
  console.log(
    `Product:  matmul(transpose(X), X) for a ${windows}x${ORDER} X, in ${productMicroseconds.toFixed(1)} µs`,
  );
  console.log(`Solve:    solve(A, b) for a ${ORDER}x${ORDER} A, in ${solveMicroseconds.toFixed(1)} µs`);
  console.log(`Residual: |A w - b| / (|A| |w|) = ${residual.toExponential(1)}`);
}

async function main(args: readonly string[]): Promise<number> {
  const file = args.at(0);
  if (file === '--help' || file === '-h') {
    console.log(
      `${USAGE}\nPrints the levels of the file, or of a tone, times a formula on each back end, and fits a linear predictor.\nWith a Matrix Market file, solves a system with its matrix.`,
    );
    return 0;
  }
  if (args.length > 1) {
    console.error(`Expected one file, but got ${args.length}. ${USAGE}`);
    return 2;
  }
  // npm runs a script in the package's folder, and keeps the user's in INIT_CWD.
  const path = resolve(process.env.INIT_CWD ?? '.', file ?? '');
  if (file !== undefined && /\.mtx(\.gz)?$/i.test(file)) {
    const { solveFile } = await import('../systems/report.ts');
    return solveFile(file, path);
  }
  try {
    const recording = file === undefined ? makeTone() : readRecording(path);
    printLevels(file ?? 'a 440 Hz sine at half of full scale', recording);
    printTimings(recording);
    printFit(recording);
    return 0;
  } catch (error) {
    if (!(error instanceof RecordingError)) throw error;
    console.error(`Cannot read ${JSON.stringify(file)}: ${error.message}.`);
    return 1;
  }
}

process.exitCode = await main(process.argv.slice(2));
