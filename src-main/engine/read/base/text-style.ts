import { isSymbolFont } from "./symbol-fonts.ts";

/** The ways of setting text that change what it says. */
export interface TextStyle {
  isStruck?: boolean;
  isRaised?: boolean;
  isHidden?: boolean;
  font?: string;
}

/** A style and the characters that have it. */
export interface StyledRun extends TextStyle {
  start: number;
  end: number;
}

export function isPlain({ isStruck, isRaised, isHidden, font }: TextStyle): boolean {
  return !(isStruck || isRaised || isHidden || isSymbolFont(font));
}
