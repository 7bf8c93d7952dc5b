// Lists an object's properties for a client, without running the app's getters.
import type { Protocol } from 'devtools-protocol';
import { attributesOf, groupOf, isObject, ownKeys, valueOf, wrap } from './objects.ts';
import { fail, type Session } from './session.ts';

type Property = Protocol.Runtime.PropertyDescriptor;

const isIndex = (key: string | symbol) => typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key);

function internalsOf(object: object): [string, unknown][] {
  const internals: [string, unknown][] = [];
  const entry = (fields: object): unknown => Object.assign(Object.create(null), fields);
  if (object instanceof Map && object !== Map.prototype)
    internals.push(['[[Entries]]', [...object].map(([key, value]) => entry({ key, value }))]);
  if (object instanceof Set && object !== Set.prototype)
    internals.push(['[[Entries]]', [...object].map((value) => entry({ value }))]);
  const prototype = Reflect.getPrototypeOf(object);
  return prototype ? [...internals, ['[[Prototype]]', prototype]] : internals;
}

export function getProperties(
  params: Protocol.Runtime.GetPropertiesRequest,
  session: Session,
): Protocol.Runtime.GetPropertiesResponse {
  const { objectId, generatePreview, accessorPropertiesOnly } = params;
  const object = valueOf(session, objectId);
  if (!isObject(object)) fail('Value with given id is not an object');
  const objectGroup = groupOf(session, objectId);
  const remote = (value: unknown) => wrap(session, value, { objectGroup, generatePreview });
  const attributes = new Set<string | symbol>(attributesOf(object));

  const describe = (key: string | symbol, found: PropertyDescriptor, isOwn: boolean): Property => {
    const { enumerable = false, configurable = false, writable, get, set } = found;
    const symbol = typeof key === 'symbol' ? remote(key) : undefined;
    const common = { name: String(key), symbol, enumerable, configurable, isOwn };
    if (!get && !set) return { ...common, writable, value: remote(found.value) };
    if (isOwn || !attributes.has(key)) return { ...common, get: remote(get), set: remote(set) };
    try {
      return { ...common, isOwn: true, writable: !!set, value: remote(Reflect.get(object, key)) };
    } catch (error) {
      return { ...common, value: remote(error), wasThrown: true };
    }
  };

  const result = new Map<string | symbol, Property | undefined>();
  for (let owner: object | null = object; owner; owner = Reflect.getPrototypeOf(owner)) {
    for (const key of ownKeys(owner)) {
      if (result.has(key) || (params.nonIndexedPropertiesOnly && isIndex(key))) continue;
      const found = Reflect.getOwnPropertyDescriptor(owner, key);
      const isWanted = found && (!accessorPropertiesOnly || found.get || found.set);
      result.set(key, isWanted ? describe(key, found, owner === object) : undefined);
    }
    if (params.ownProperties) break;
  }
  const internals = accessorPropertiesOnly ? [] : internalsOf(object);
  return {
    result: [...result.values()].filter((property) => property !== undefined),
    internalProperties: internals.map(([name, value]) => ({ name, value: remote(value) })),
  };
}
