// Finds the radio buttons of which only one can be checked.
import { getAttribute } from '../../dom/attributes.ts';
import { findAll, rootOf } from '../../dom/tree.ts';
import { formOwner } from './control.ts';
import type { HTMLInputElement as Input } from './input.ts';

/** The connected radio buttons by name, which spares each of them a walk over the page. */
const connected = new Map<string, Set<Input>>();
const listedAs = new WeakMap<Input, string>();

function groupName(input: Input): string {
  return (
    (input.$_kind.tag === 'input' && input.type === 'radio' && getAttribute(input, 'name')) || ''
  );
}

/** Call when an input's name or type changes, and when it joins or leaves the page. */
export function updateRadioGroup(input: Input): void {
  const [old, name] = [listedAs.get(input) ?? '', input.$_id > 0 ? groupName(input) : ''];
  if (old === name) return;
  connected.get(old)?.delete(input);
  if (connected.get(old)?.size === 0) connected.delete(old);
  listedAs.set(input, name);
  if (name) connected.set(name, (connected.get(name) ?? new Set<Input>()).add(input));
}

/** The members of an input's group that pass the test, itself included, in no set order. */
export function radioGroup(input: Input, test: (each: Input) => unknown = () => true): Input[] {
  const name = groupName(input);
  if (!name || !input.$_parent) return [input].filter(test);
  const named =
    input.$_id > 0
      ? [...(connected.get(name) ?? [])]
      : findAll<Input>(rootOf(input), (each) => groupName(each) === name);
  if (!named.includes(input)) named.push(input);
  // The walks come last, since few members pass the test.
  const isMember = (each: Input) =>
    each === input || (rootOf(each) === rootOf(input) && formOwner(each) === formOwner(input));
  return named.filter((each) => test(each) && isMember(each));
}

export function checkedInGroup(input: Input): Input | undefined {
  return input.$_checked ? input : radioGroup(input, (each) => each.$_checked)[0];
}
