interface Layout {
  bits: number;
  /** 1 for integers and 3 for floats. */
  format?: number;
  channels?: number;
  extensible?: boolean;
  /** The size that the data chunk claims, if not its true one. */
  dataSize?: number;
}

function littleEndian(bytes: number, value: number) {
  const field = Buffer.alloc(bytes);
  field.writeUIntLE(value, 0, bytes);
  return field;
}

function chunk(id: string, parts: Uint8Array[], claimedSize?: number) {
  const body = Buffer.concat(parts);
  const padding = Buffer.alloc(body.length % 2);
  return Buffer.concat([Buffer.from(id), littleEndian(4, claimedSize ?? body.length), body, padding]);
}

function encodeSample(sample: number, bits: number, format: number) {
  const field = Buffer.alloc(bits / 8);
  if (format === 3 && bits === 32) field.writeFloatLE(sample);
  else if (format === 3) field.writeDoubleLE(sample);
  else if (bits === 8) field.writeUInt8(128 + 128 * sample);
  else field.writeIntLE(sample * 2 ** (bits - 1), 0, bits / 8);
  return field;
}

/** Writes a WAV file byte by byte, so that the reader is not tested against its own library. */
export function encodeWav(
  samples: number[],
  { bits, format = 1, channels = 1, extensible, dataSize }: Layout,
) {
  const rate = 8000;
  const frameBytes = (channels * bits) / 8;
  const header = [
    littleEndian(2, extensible ? 0xfffe : format),
    littleEndian(2, channels),
    littleEndian(4, rate),
    littleEndian(4, rate * frameBytes),
    littleEndian(2, frameBytes),
    littleEndian(2, bits),
  ];
  if (extensible) {
    const guidTail = Buffer.from('00001000800000aa00389b71', 'hex');
    header.push(
      littleEndian(2, 22),
      littleEndian(2, bits),
      littleEndian(4, 0),
      littleEndian(4, format),
      guidTail,
    );
  }
  const data = samples.map((sample) => encodeSample(sample, bits, format));
  return chunk('RIFF', [Buffer.from('WAVE'), chunk('fmt ', header), chunk('data', data, dataSize)]);
}
