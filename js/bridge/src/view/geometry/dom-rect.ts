// The rectangle classes of Geometry Interfaces.

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A rectangle as the engine writes it. */
export type Numbers = [x: number, y: number, width: number, height: number];

/** One of the rectangles that follow one another in a list from the engine. */
export function rectAt(list: number[], index = 0): Rect {
  const at = index * 4;
  return { x: list[at]!, y: list[at + 1]!, width: list[at + 2]!, height: list[at + 3]! };
}

export function toRects(list: number[]): Rect[] {
  const rects = [];
  for (let index = 0; index * 4 < list.length; index++) rects.push(rectAt(list, index));
  return rects;
}

export class DOMRectReadOnly {
  declare $_numbers: Numbers;

  constructor(x = 0, y = 0, width = 0, height = 0) {
    // Hidden, so that spreading a rectangle copies nothing, as in a browser.
    Object.defineProperty(this, '$_numbers', { value: [+x, +y, +width, +height] });
  }

  static fromRect(other?: Partial<Rect>) {
    return new this(other?.x, other?.y, other?.width, other?.height);
  }

  get x(): number {
    return this.$_numbers[0];
  }
  get y(): number {
    return this.$_numbers[1];
  }
  get width(): number {
    return this.$_numbers[2];
  }
  get height(): number {
    return this.$_numbers[3];
  }
  get top(): number {
    return Math.min(this.y, this.y + this.height);
  }
  get right(): number {
    return Math.max(this.x, this.x + this.width);
  }
  get bottom(): number {
    return Math.max(this.y, this.y + this.height);
  }
  get left(): number {
    return Math.min(this.x, this.x + this.width);
  }

  toJSON() {
    const { x, y, width, height, top, right, bottom, left } = this;
    return { x, y, width, height, top, right, bottom, left };
  }
}

export class DOMRect extends DOMRectReadOnly {}

export class DOMRectList {
  [index: number]: DOMRect;
  declare readonly length: number;

  item(index: number): DOMRect | null {
    return this[index] ?? null;
  }

  [Symbol.iterator](): Iterator<DOMRect> {
    return Array.prototype.values.call(this);
  }
}

export function rectList(rects: Rect[]): DOMRectList {
  const list = new DOMRectList();
  rects.forEach((rect, index) => (list[index] = DOMRect.fromRect(rect)));
  return Object.defineProperty(list, 'length', { value: rects.length });
}

for (const [index, name] of ['x', 'y', 'width', 'height'].entries()) {
  Object.defineProperty(DOMRect.prototype, name, {
    get(this: DOMRect) {
      return this.$_numbers[index];
    },
    set(this: DOMRect, value: number) {
      this.$_numbers[index] = +value;
    },
    enumerable: true,
    configurable: true,
  });
}
