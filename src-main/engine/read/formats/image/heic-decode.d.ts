declare module "heic-decode" {
  interface Image {
    width: number;
    height: number;
    decode(): Promise<{ width: number; height: number; data: Uint8ClampedArray }>;
  }

  const decode: { all(source: { buffer: Buffer }): Promise<Image[] & { dispose(): void }> };
  export default decode;
}
