import fs from "node:fs";
import {
  ADTS,
  type EncodedPacket,
  EncodedPacketSink,
  FilePathSource,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  WAVE,
  WEBM,
} from "mediabunny";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { readSlice } from "../read/load-file.ts";
import { cutWhere, median } from "../support/lists.ts";
import { type Coding, canDecode, decodePackets } from "./decode-packets.ts";
import { resample, toMono } from "./resample.ts";

const LONGEST_RECORDING_HOURS = 30;
/** A packet leans on those before it. */
const RUN_UP_SECONDS = 0.4;
const CACHE_BYTES = 4 * 2 ** 20;
/** In seconds. Less between two packets is a clock's jitter. */
const SHORTEST_GAP = 0.25;
/** In seconds. Less between two gaps holds no word, and may be too little to decode. */
const SHORTEST_STRETCH = 0.1;
/** By a WAV's format tag. The demuxer refuses these with an error that has no code. */
const WAV_CODINGS: Readonly<Record<number, string>> = {
  ...{ 2: "ADPCM", 17: "ADPCM", 34: "TrueSpeech", 49: "GSM", 80: "MP2", 85: "MP3", 255: "AAC", 8192: "AC-3" },
};

/** A file's sound. It is read from the disk a stretch at a time, however long it is. */
export interface Recording {
  /** It goes through some formats' whole file, so it is not quick. */
  seconds(): Promise<number>;
  /** Whether its tags are those of a song. */
  isMusic(): Promise<boolean>;
  /** One channel. It is shorter than was asked only where the recording ends: a gap is silence. */
  read(from: number, seconds: number, rate: number): Promise<Float32Array>;
  close(): void;
}

function explain(cause: unknown): never {
  if (cause instanceof FootnoteError) throw cause;
  const remedy = "Copy or download it again, or save it anew as MP3 or M4A.";
  throw new FootnoteError("damaged", `This recording is cut short or damaged. ${remedy}`, { cause });
}

function unknownCoding(name: string): FootnoteError {
  const remedy = "Save it as MP3, or as M4A or 16-bit WAV in mono or stereo.";
  return new FootnoteError("unsupported", `Its sound is in a coding that Footnote can't read (${name}). ${remedy}`);
}

function unknownWavCoding(file: string): FootnoteError | undefined {
  const head = readSlice(file, 0, 4096).toString("latin1");
  const tag = /^R...{5}WAVE.*?fmt .{4}(..)/s.exec(head)?.[1];
  const name = tag && WAV_CODINGS[Buffer.from(tag, "latin1").readUInt16LE()];
  return name ? unknownCoding(`${name} in WAV`) : undefined;
}

/** Divides packets at the gaps in their timestamps, as where a call was muted or a recorder was paused. */
function stretchesOf(all: readonly EncodedPacket[]): { packets: EncodedPacket[]; start: number; end: number }[] {
  const usual = median(all.map(({ duration }) => duration));
  const longest = 2 * usual + SHORTEST_GAP;
  return cutWhere(all, (packet, previous) => packet.timestamp - previous.timestamp > longest).map((packets) => {
    const { timestamp = 0, duration = 0 } = packets.at(-1) ?? {};
    // Some containers count a gap into the packet before it.
    return { packets, start: packets[0]?.timestamp ?? 0, end: timestamp + (duration > longest ? usual : duration) };
  });
}

async function open(input: Input): Promise<Recording> {
  const track = await input.getPrimaryAudioTrack();
  if (!track) throw new FootnoteError("empty", "This video has no sound. If it has subtitles, add those.");
  const [codec, config] = [await track.getCodec(), await track.getDecoderConfig()];
  if (!codec || !config || !canDecode(codec))
    throw unknownCoding(String(codec ?? (await track.getInternalCodecId()) ?? "unknown").replace(/[^\w/.-]/g, ""));
  if (codec === "aac" && config.numberOfChannels > 2)
    throw unknownCoding(`AAC with ${config.numberOfChannels} channels`);
  const coding = { codec, config } as Coding;
  const sink = new EncodedPacketSink(track);

  async function read(from: number, seconds: number, rate: number): Promise<Float32Array> {
    const packets: EncodedPacket[] = [];
    let goesOn = false;
    for await (const packet of sink.packets((await sink.getPacket(from - RUN_UP_SECONDS)) ?? undefined)) {
      goesOn = packet.timestamp >= from + seconds;
      if (goesOn) break;
      packets.push(packet);
    }
    const stretches = stretchesOf(packets);
    const length = goesOn ? seconds : Math.min(seconds, (stretches.at(-1)?.end ?? 0) - from);
    const result = new Float32Array(Math.max(0, Math.round(length * rate)));
    for (const { packets, start, end } of stretches) {
      if (end <= from || (stretches.length > 1 && end - start < SHORTEST_STRETCH)) continue;
      const decoded = await decodePackets(coding, packets);
      const samples = resample(toMono(decoded.channels), decoded.rate, rate);
      // A decoder drops what it can't make out at the start, so it is the ends that are laid together.
      const first = samples.length - Math.round((end - from) * rate);
      result.set(
        samples.subarray(Math.max(0, first), Math.max(0, first + result.length)),
        Math.min(result.length, Math.max(0, -first)),
      );
    }
    return result;
  }

  return {
    async seconds() {
      const stated = (await track.getDurationFromMetadata().catch(explain)) ?? 0;
      const seconds = stated > LONGEST_RECORDING_HOURS * 3600 ? stated : await track.computeDuration().catch(explain);
      if (seconds <= LONGEST_RECORDING_HOURS * 3600) return seconds;
      throw new FootnoteError(
        "too-large",
        `This recording is longer than ${LONGEST_RECORDING_HOURS} hours. Split it into shorter ones.`,
      );
    },
    async isMusic() {
      const { artist, album, genre = "", trackNumber } = await input.getMetadataTags().catch(explain);
      return !/speech|spoken|podcast|book|voice|lecture/i.test(genre) && Boolean(artist && (album || trackNumber));
    },
    read: (...stretch) => read(...stretch).catch(explain),
    close: () => input.dispose(),
  };
}

export function openRecording(file: string): Promise<Recording> {
  const formats = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS];
  const input = new Input({ source: new FilePathSource(file, { maxCacheSize: CACHE_BYTES }), formats });
  return open(input).catch((error: unknown) => {
    input.dispose();
    return explain((fs.existsSync(file) && unknownWavCoding(file)) || error);
  });
}

/** Keeps the last recording open, since finding a place in a long MP3 means going through all before it. */
export class LastRecording {
  #last?: { identity: string; recording: Recording };

  async open(file: string): Promise<Recording> {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats)
      throw new FootnoteError("unreadable", "The recording isn't there. Check its name, and connect its drive.");
    const identity = JSON.stringify([file, stats.size, stats.mtimeMs]);
    if (this.#last?.identity !== identity) {
      this.#last?.recording.close();
      this.#last = undefined;
      this.#last = { identity, recording: await openRecording(file) };
    }
    return this.#last.recording;
  }
}
