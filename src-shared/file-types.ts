export const PHOTO_EXTENSIONS: readonly string[] = "png jpg jpeg heic heif webp avif".split(" ");
export const RECORDING_EXTENSIONS: readonly string[] =
  "mp3 m4a m4b aac wav flac ogg oga opus mp4 m4v mov webm mkv mka".split(" ");
