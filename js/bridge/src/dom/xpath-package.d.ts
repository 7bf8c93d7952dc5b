// What the bridge uses of the `xpath` package, whose own types would bring a browser's globals in.
import type { Node } from './node.ts';

export interface Value {
  numberValue(): number;
  stringValue(): string;
  booleanValue(): boolean;
  toArray?(): Node[];
}

export interface Parsed {
  evaluate(options: {
    node: Node;
    isHtml: boolean;
    namespaces?: (prefix: string) => string | null;
  }): Value;
}

export function parse(text: string): Parsed;
export const XNumber: new () => object;
export const XString: new () => object;
