// The properties of a style that have types of their own.

/** A number of cells, or any CSS length. */
type Length = number | string;
type Sided<Name extends string> =
  Name | `${Name}${'X' | 'Y' | 'Top' | 'Right' | 'Bottom' | 'Left'}`;
type Sizes = 'width' | 'height' | `${'min' | 'max'}${'Width' | 'Height'}`;

export interface TextProperties {
  color?: string;
  backgroundColor?: string;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strikethrough?: boolean;
  /** Swaps the colour and the background. */
  inverse?: boolean;
  dimColor?: boolean;
  wrap?: 'wrap' | 'truncate' | 'truncate-end';
}

export type BoxProperties = {
  [
    Name in Sided<'margin' | 'padding'> | Sizes | 'gap' | 'rowGap' | 'columnGap' | 'flexBasis'
  ]?: Length;
} & {
  /** False leaves that side of the border out. */
  [Name in `border${'Top' | 'Right' | 'Bottom' | 'Left'}`]?: boolean | string;
} & {
  [
    Name in
      | `align${'Items' | 'Self' | 'Content'}`
      | `overflow${'' | 'X' | 'Y'}`
      | 'justifyContent'
      | 'display'
      | 'position'
      | 'borderColor'
      | 'backgroundColor'
  ]?: string;
} & {
  flexDirection?: 'row' | 'column' | 'row-reverse' | 'column-reverse';
  flexWrap?: 'nowrap' | 'wrap' | 'wrap-reverse';
  flexGrow?: number;
  flexShrink?: number;
  borderStyle?: 'single' | 'double' | 'rounded' | 'heavy' | 'classic' | (string & {});
};

export type Properties = TextProperties & BoxProperties;
