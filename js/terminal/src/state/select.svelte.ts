// A list of options with a cursor, from which one or several are chosen.
import type { Key } from '../hooks/keys.ts';

export interface Option<Value = string> {
  label: string;
  value: Value;
}

interface ListOptions<Value> {
  options: Option<Value>[];
  /** How many are shown at once, by default 10. */
  visibleOptionCount?: number;
}

export interface SelectOptions<Value = string> extends ListOptions<Value> {
  defaultValue?: Value;
  /** Hears each choice, also of the option that was chosen already. */
  onChange?(value: Value): void;
}

export interface MultiSelectOptions<Value = string> extends ListOptions<Value> {
  defaultValue?: Value[];
  onChange?(values: Value[]): void;
  onSubmit?(values: Value[]): void;
}

export interface VisibleOption<Value = string> extends Option<Value> {
  index: number;
  isFocused: boolean;
  isSelected: boolean;
}

export interface ListState<Value, Chosen> {
  readonly value: Chosen;
  readonly focusedIndex: number;
  readonly visibleOptions: VisibleOption<Value>[];
  /** Moves the cursor to an option, and chooses it or turns it over. */
  choose(index: number): void;
  /** Takes a key, and returns whether it meant anything. */
  handleInput(input: string, key: Key): boolean;
}

const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(value, most));

/** The cursor and the options around it. Both stay in range when the options change. */
function createCursor<Value>(list: ListOptions<Value>, first: number) {
  let wanted = $state(first);
  let wantedTop = $state(0);
  const count = () => Math.max(1, list.visibleOptionCount ?? 10);
  const index = () => clamp(wanted, 0, list.options.length - 1);
  const top = () =>
    clamp(clamp(wantedTop, index() - count() + 1, index()), 0, list.options.length - count());

  function moveTo(to: number): void {
    wantedTop = top();
    wanted = clamp(to, 0, list.options.length - 1);
  }

  return {
    index,
    moveTo,
    visible: (isSelected: (value: Value) => boolean): VisibleOption<Value>[] =>
      list.options.slice(top(), top() + count()).map((option, at) => ({
        ...option,
        index: top() + at,
        isFocused: top() + at === index(),
        isSelected: isSelected(option.value),
      })),
    handleKey({ name }: Key): boolean {
      const [page, all] = [count(), list.options.length];
      const steps = {
        ArrowUp: -1,
        ArrowDown: 1,
        PageUp: -page,
        PageDown: page,
        Home: -all,
        End: all,
      };
      if (Object.hasOwn(steps, name)) moveTo(index() + steps[name as keyof typeof steps]);
      return Object.hasOwn(steps, name);
    },
  };
}

export function useSelectState<Value = string>(
  list: SelectOptions<Value>,
): ListState<Value, Value | undefined> {
  let value = $state.raw(list.defaultValue);
  const cursor = createCursor(
    list,
    list.options.findIndex((each) => each.value === list.defaultValue),
  );

  function choose(index: number): void {
    const option = list.options[index];
    if (!option) return;
    cursor.moveTo(index);
    value = option.value;
    list.onChange?.(option.value);
  }

  return {
    get value() {
      return value;
    },
    get focusedIndex() {
      return cursor.index();
    },
    get visibleOptions() {
      return cursor.visible((each) => each === value);
    },
    choose,
    handleInput(_, key) {
      if (key.return) choose(cursor.index());
      return key.return || cursor.handleKey(key);
    },
  };
}

export function useMultiSelectState<Value = string>(
  list: MultiSelectOptions<Value>,
): ListState<Value, Value[]> {
  let chosen = $state.raw(list.defaultValue ?? []);
  const cursor = createCursor(list, 0);
  /** In the order of the options. */
  const values = () =>
    list.options.map((each) => each.value).filter((each) => chosen.includes(each));

  function choose(index: number): void {
    const option = list.options[index];
    if (!option) return;
    cursor.moveTo(index);
    const others = chosen.filter((each) => each !== option.value);
    chosen = others.length < chosen.length ? others : [...chosen, option.value];
    list.onChange?.(values());
  }

  return {
    get value() {
      return values();
    },
    get focusedIndex() {
      return cursor.index();
    },
    get visibleOptions() {
      return cursor.visible((each) => chosen.includes(each));
    },
    choose,
    handleInput(input, key) {
      if (key.return) list.onSubmit?.(values());
      else if (input === ' ') choose(cursor.index());
      else return cursor.handleKey(key);
      return true;
    },
  };
}
