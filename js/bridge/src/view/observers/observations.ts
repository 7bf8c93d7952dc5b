// The observations of one kind, as a table that the engine can check in one call.
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';

export interface Observation {
  readonly target: Element;
  /** An intersection's root, whose id is the second number of the row. */
  readonly root?: Node;
  row: number;
}

export class Observations<T extends Observation> {
  readonly list: T[] = [];
  private numbers = new Float64Array(0);

  constructor(private readonly width: number) {}

  /** `end` is the last numbers of its row. */
  add(observation: T, end: number[]): void {
    observation.row = this.list.push(observation) - 1;
    if (this.numbers.length < this.list.length * this.width) {
      const old = this.numbers;
      (this.numbers = new Float64Array(old.length * 2 + this.width)).set(old);
    }
    this.write(observation, end);
  }

  write({ row }: T, end: number[]): void {
    this.numbers.set(end, (row + 1) * this.width - end.length);
  }

  /** The last row takes its place. */
  remove({ row }: T): void {
    const [last, { width }] = [this.list.pop()!, this];
    if (last.row === row) return;
    this.numbers.copyWithin(row * width, last.row * width, (last.row + 1) * width);
    this.list[(last.row = row)] = last;
  }

  /** The table, with the ids that its nodes have now. */
  bytes(): Uint8Array {
    const { list, numbers, width } = this;
    for (let row = 0; row < list.length; row++) {
      const { target, root } = list[row]!;
      numbers[row * width] = target.$_id;
      if (root) numbers[row * width + 1] = root.$_id;
    }
    return new Uint8Array(numbers.buffer, 0, list.length * width * 8);
  }
}
