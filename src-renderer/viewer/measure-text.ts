const SIZE = 100;
const context = new OffscreenCanvas(1, 1).getContext("2d");
// The text layer is set in the same typeface.
if (context) context.font = `${SIZE}px sans-serif`;

/** In ems. */
export function measureText(text: string): number {
  return context ? context.measureText(text).width / SIZE : text.length / 2;
}
