// Before version 12.2, V8 takes `hour12: false` for hours from 1 to 24 in some locales, and
// `hour12: true` for hours from 0 to 11 in the others.
// https://tc39.es/ecma402/#sec-createdatetimeformat

type Callable = (...args: unknown[]) => unknown;

function mended([locales, options]: unknown[]): unknown[] {
  const { hour12 } = Object(options) as { hour12?: unknown };
  if (hour12 === undefined) return [locales, options];
  // Only Japan counts the hours of a half day from 0.
  const countsFromZero = () => {
    const [tag] = Intl.DateTimeFormat.supportedLocalesOf(locales as string[]);
    const locale = tag ?? new Intl.DateTimeFormat().resolvedOptions().locale;
    return new Intl.Locale(locale).maximize().region === 'JP';
  };
  const value = hour12 ? (countsFromZero() ? 'h11' : 'h12') : 'h23';
  return [locales, Object.create(options as object, { hour12: {}, hourCycle: { value } })];
}

export function mendHourCycle(): void {
  const [major = 0, minor = 0] = process.versions.v8.split('.').map(Number);
  if (major * 100 + minor >= 1202) return;
  const handler: ProxyHandler<Callable> = {
    apply: (target, receiver, args) => Reflect.apply(target, receiver, mended(args)),
    construct: (target, args, newTarget) => Reflect.construct(target, mended(args), newTarget),
  };
  const wrap = (owner: object, name: string) =>
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as Callable, handler));
  wrap(Intl, 'DateTimeFormat');
  Intl.DateTimeFormat.prototype.constructor = Intl.DateTimeFormat;
  wrap(Date.prototype, 'toLocaleString');
  wrap(Date.prototype, 'toLocaleTimeString');
}
