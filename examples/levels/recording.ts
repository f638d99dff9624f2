import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { assign, span } from 'lanewise';
import wavefile from 'wavefile';

/** Sound as interleaved samples, full scale being 1. */
export interface Recording {
  readonly samples: Float64Array;
  readonly channels: number;
  readonly sampleRate: number;
}

/** A file cannot be read as a recording. The message says why in one line. */
export class RecordingError extends Error {}

/** The chunks that wavefile's declarations leave as `object`. */
interface Wave extends wavefile.WaveFile {
  fmt: {
    audioFormat: number;
    numChannels: number;
    sampleRate: number;
    bitsPerSample: number;
    subformat: number[];
  };
  data: { chunkSize: number; samples: Uint8Array };
  ds64: { dataSizeHigh: number };
}

const FORMAT = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe };

/** A program that writes to a pipe cannot know the size, and leaves one at least this large in the header. */
const UNKNOWN_SIZE = 0x7fff_0000;

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    // Node's file functions throw nothing else.
    const { code, errno, message } = error as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
    throw new RecordingError(code === 'EISDIR' ? 'it is a directory' : reason);
  }
}

function parse(bytes: Uint8Array): Wave {
  try {
    // The cast only fills in the chunks' fields.
    return new wavefile.WaveFile(bytes) as Wave;
  } catch {
    throw new RecordingError('it is not a WAV file, or its header is damaged');
  }
}

/** Leaves whole frames only: wavefile would read the pad byte of an odd-sized chunk as a sample. */
function trimData(wave: Wave): void {
  const { data, fmt } = wave;
  // What wavefile calls the high word of an RF64 size is the low one.
  const promised = wave.container === 'RF64' ? wave.ds64.dataSizeHigh : data.chunkSize;
  const held = data.samples.length;
  if (held < promised && promised < UNKNOWN_SIZE) {
    throw new RecordingError(`it is cut short, with ${held} of its ${promised} bytes of sound`);
  }
  const size = Math.min(held, promised);
  data.chunkSize = size - (size % (fmt.numChannels * Math.ceil(fmt.bitsPerSample / 8)));
  data.samples = data.samples.subarray(0, data.chunkSize);
  if (data.chunkSize === 0) throw new RecordingError('it holds no samples');
}

/** The format of the samples, once it is known to be one that wavefile decodes correctly. */
function sampleFormat({ fmt }: Wave): number {
  const format = fmt.audioFormat === FORMAT.extensible ? fmt.subformat[0] : fmt.audioFormat;
  const bits = fmt.bitsPerSample;
  const isSupported =
    (format === FORMAT.pcm && bits >= 8 && bits <= 32) ||
    (format === FORMAT.float && (bits === 32 || bits === 64)) ||
    ((format === FORMAT.aLaw || format === FORMAT.muLaw) && bits === 8);
  if (!isSupported) {
    throw new RecordingError(
      `its samples (format ${format}, ${bits} bits) are not PCM, float, A-law or mu-law`,
    );
  }
  if (fmt.numChannels === 0 || fmt.sampleRate === 0) throw new RecordingError('its header is damaged');
  return format;
}

/** Reads a WAV file, or throws a `RecordingError`. */
export function readRecording(path: string): Recording {
  const wave = parse(readBytes(path));
  const format = sampleFormat(wave);
  trimData(wave);
  if (format !== FORMAT.pcm && wave.fmt.audioFormat === FORMAT.extensible) {
    // wavefile treats every extensible file as PCM, so it is given the real format and reads the file again.
    wave.fmt.audioFormat = format;
    wave.fromBuffer(wave.toBuffer());
    trimData(wave);
  }
  if (format === FORMAT.aLaw) wave.fromALaw();
  if (format === FORMAT.muLaw) wave.fromMuLaw();

  const samples = wave.getSamples(true, Float64Array);
  if (format !== FORMAT.float) {
    // Integer samples are left-justified in their bytes, and only 8-bit ones are unsigned.
    const bits = 8 * Math.ceil(wave.fmt.bitsPerSample / 8);
    const centred = span(samples).sub(bits === 8 ? 128 : 0);
    assign(samples, centred.div(2 ** (bits - 1)));
  }
  if (!Number.isFinite(span(samples).maxAbs()))
    throw new RecordingError('some of its samples are NaN or infinite');
  return { samples, channels: wave.fmt.numChannels, sampleRate: wave.fmt.sampleRate };
}

/** Five seconds of a 440 Hz sine at half of full scale. */
export function makeTone(): Recording {
  const sampleRate = 48_000;
  const samples = Float64Array.from({ length: 5 * sampleRate }, (_, i) => i / sampleRate);
  const phase = span(samples).mul(2 * Math.PI * 440);
  assign(samples, phase.sin().mul(0.5));
  return { samples, channels: 1, sampleRate };
}
