import {
  type AudioCodec,
  BufferTarget,
  EncodedAudioPacketSource,
  type EncodedPacket,
  MkvOutputFormat,
  Output,
} from "mediabunny";
import { FootnoteError } from "../../../src-shared/errors.ts";

export interface Coding {
  codec: AudioCodec;
  config: { codec: string; sampleRate: number; numberOfChannels: number; description?: Uint8Array };
}

export interface Decoded {
  channels: Float32Array[];
  rate: number;
}

const [AAC_LC, AAC_WITH_SBR, AAC_WITH_PS] = [2, 5, 29];

export const canDecode = (codec: AudioCodec): boolean =>
  /^(?:aac|mp3|flac|vorbis|opus|pcm-(?:u8|[sf](?:16|24|32|64)|s(?:16|24|32)be))$/.test(codec);

/** High-efficiency AAC is plain AAC with its treble beside it. Speech does without that. */
function withoutTreble(coding: Coding): Coding {
  const [first = 0, second = 0] = coding.config.description ?? [];
  if (coding.codec !== "aac" || ![AAC_WITH_SBR, AAC_WITH_PS].includes(first >> 3)) return coding;
  return {
    ...coding,
    config: { ...coding.config, description: Uint8Array.of((AAC_LC << 3) | (first & 7), second & 0xf8) },
  };
}

async function decodeOpus({ config }: Coding, packets: readonly EncodedPacket[]): Promise<Decoded> {
  const { OpusDecoder } = await import("opus-decoder");
  const { numberOfChannels: channels, description: head = new Uint8Array() } = config;
  const surround = head[18]
    ? {
        streamCount: head[19],
        coupledStreamCount: head[20],
        channelMappingTable: [...head.subarray(21, 21 + channels)],
      }
    : {};
  const decoder = new OpusDecoder({ channels, ...surround });
  await decoder.ready;
  try {
    const { channelData, sampleRate } = decoder.decodeFrames(packets.map(({ data }) => data));
    return { channels: channelData, rate: sampleRate };
  } finally {
    decoder.free();
  }
}

/** The decoder fails on these. */
function decodeEightBits({ config }: Coding, packets: readonly EncodedPacket[]): Decoded {
  const { numberOfChannels: count, sampleRate: rate } = config;
  const bytes = Buffer.concat(packets.map(({ data }) => data));
  const channels = Array.from({ length: count }, (_, channel) =>
    new Float32Array(Math.floor(bytes.length / count)).map((_, at) => bytes.readUInt8(at * count + channel) / 128 - 1),
  );
  return { channels, rate };
}

/** The decoder takes whole files alone, so the packets are made into a small one. */
async function asFile({ codec, config }: Coding, packets: readonly EncodedPacket[]): Promise<ArrayBuffer> {
  const [target, source] = [new BufferTarget(), new EncodedAudioPacketSource(codec)];
  const output = new Output({ format: new MkvOutputFormat(), target });
  output.addAudioTrack(source);
  await output.start();
  let timestamp = 0;
  for (const packet of packets) {
    await source.add(packet.clone({ timestamp }), { decoderConfig: config });
    timestamp += packet.duration;
  }
  await output.finalize();
  return target.buffer ?? new ArrayBuffer(0);
}

export async function decodePackets(coding: Coding, packets: readonly EncodedPacket[]): Promise<Decoded> {
  if (coding.codec === "opus") return decodeOpus(coding, packets);
  if (coding.codec === "pcm-u8") return decodeEightBits(coding, packets);
  const { OfflineAudioContext } = await import("node-web-audio-api").catch((cause: unknown) => {
    const remedy = process.platform === "linux" ? "Install ALSA's library (libasound2)." : "Install Footnote again.";
    throw new FootnoteError("unreadable", `The sound decoder could not be loaded. ${remedy}`, { cause });
  });
  const rate = coding.config.sampleRate;
  const sound = await new OfflineAudioContext(1, 1, rate).decodeAudioData(await asFile(withoutTreble(coding), packets));
  const channels = Array.from({ length: sound.numberOfChannels }, (_, channel) => {
    const samples = new Float32Array(sound.length);
    sound.copyFromChannel(samples, channel);
    return samples;
  });
  return { channels, rate };
}
