// Loads the parts of the bridge that an app may never need, on first use and synchronously.
//
// The bundler splits off what `lazily(() => import(…))` names, with all that only it imports,
// and leaves the part's name in place of the `import()`.
import { host } from './host.ts';

type Link = (exports: object, require: (path: string) => object) => void;

/** The bundle's own exports, which is all that its parts share with it. */
declare const exports: object;

const linked = new Map<string, object>();

function link(path: string): object {
  const name = path.replace(/^\.\/|\.js$/g, '');
  let part = name === 'bridge' || name === 'worker' ? exports : linked.get(name);
  if (!part) {
    linked.set(name, (part = {}));
    (host.loadChunk(name) as { link: Link }).link(part, link);
  }
  return part;
}

export interface Part<T> {
  (): T;
  /** The module, once something has asked for it. */
  loaded?: T;
  onLoad?: (module: T) => void;
}

export function lazily<T>(load: () => Promise<T>): Part<T> {
  const find = () => {
    const [path = '', field] = (load() as unknown as string).split('#');
    const module = (field ? Reflect.get(link(path), field) : link(path)) as T;
    part.onLoad?.(module);
    return module;
  };
  const part: Part<T> = () => (part.loaded ??= find());
  return part;
}
