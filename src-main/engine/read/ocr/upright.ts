import { type Canvas, createCanvas, DOMMatrix, type Image } from "@napi-rs/canvas";
import { type Box, enclose } from "../layout/geometry.ts";
import { type Grey, invert, toGrey } from "./grey.ts";

export type Picture = Canvas | Image;

/** How to redraw a picture so that its print is level, dark and of a size that OCR reads well. */
export interface Straightening {
  /** In radians, clockwise. */
  angle: number;
  scale: number;
  inverted: boolean;
}

export function transformBox({ left, top, right, bottom }: Box, { a, b, c, d, e, f }: DOMMatrix): Box {
  const corner = (x: number, y: number): Box => {
    const [across, down] = [a * x + c * y + e, b * x + d * y + f];
    return { left: across, right: across, top: down, bottom: down };
  };
  return enclose([corner(left, top), corner(right, top), corner(left, bottom), corner(right, bottom)]);
}

export function turning({ angle, scale }: Omit<Straightening, "inverted">): DOMMatrix {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return new DOMMatrix([cos, sin, -sin, cos, 0, 0]);
}

/** Draws a part of the turned picture (without `part`, all of it), and gives the way from there back to the picture. */
export function straighten(picture: Picture, how: Straightening, part?: Box): { grey: Grey; back: DOMMatrix } {
  const turn = turning(how);
  const { left, top, right, bottom } =
    part ?? transformBox({ left: 0, top: 0, right: picture.width, bottom: picture.height }, turn);
  const canvas = createCanvas(Math.max(1, Math.round(right - left)), Math.max(1, Math.round(bottom - top)));
  const context = canvas.getContext("2d");
  context.fillStyle = how.inverted ? "black" : "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(turn.a, turn.b, turn.c, turn.d, -left, -top);
  context.imageSmoothingQuality = how.scale > 1 ? "high" : "medium";
  context.drawImage(picture, 0, 0);
  const grey = how.inverted ? invert(toGrey(canvas)) : toGrey(canvas);
  const back = new DOMMatrix([turn.a, turn.b, turn.c, turn.d, -left, -top]).inverse();
  return { grey, back };
}

/** The picture at another size, on white. */
export function redraw(picture: Picture, scale: number): Canvas {
  const canvas = createCanvas(
    Math.max(1, Math.round(picture.width * scale)),
    Math.max(1, Math.round(picture.height * scale)),
  );
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = scale > 1 ? "high" : "medium";
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas;
}
