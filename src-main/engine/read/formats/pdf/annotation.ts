/** What pdf.js tells about an annotation, as far as it is used here. */
export interface Annotation {
  subtype?: string;
  rect: number[];
  hidden?: boolean;
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  multiLine?: boolean;
  /** One box for each letter. */
  comb?: boolean;
  /** 0 for left, 1 for centred, 2 for right. */
  textAlignment?: number | null;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  exportValue?: string;
  buttonValue?: string;
  options?: { exportValue: string; displayValue: string }[];
  /** Eight numbers for each line that it marks. */
  quadPoints?: ArrayLike<number> | null;
  titleObj?: { str: string };
  richText?: { str: string };
  contentsObj?: { str: string };
  defaultAppearanceData?: { fontSize?: number };
}
