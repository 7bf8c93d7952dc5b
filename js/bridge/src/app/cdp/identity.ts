// The part of the Emulation domain that says who the user is: their browser and their locale.
import type { Protocol } from 'devtools-protocol';
import { readGlobal } from '../../base/globals.ts';
import { once } from '../../base/webidl.ts';
import { conditionsOf } from './network.ts';
import { type Domain, perSession, type Session } from './session.ts';

type Callable = (...args: never[]) => unknown;

const FORMATTERS = `Collator DateTimeFormat DisplayNames DurationFormat ListFormat NumberFormat
  PluralRules RelativeTimeFormat Segmenter`.split(/\s+/);

let locale: string | undefined;

/** Makes a function take the emulated locale where this argument is left out. */
function defaultArgument(owner: object, name: string, at: number): void {
  const original = Reflect.get(owner, name) as Callable | undefined;
  if (!original) return;
  const fill = (args: unknown[]) => Object.assign(args, { [at]: args[at] ?? locale });
  const wrapped = new Proxy(original, {
    apply: (target, self, args) => Reflect.apply(target, self, fill(args)) as unknown,
    construct: (target, args, newTarget) =>
      Reflect.construct(target, fill(args), newTarget) as object,
  });
  Reflect.set(owner, name, wrapped);
}

/** Neither engine can change the default locale of one realm. */
const takeOverDefaults = once(() => {
  for (const name of FORMATTERS) defaultArgument(Intl, name, 0);
  for (const { prototype } of [Number, BigInt, Date])
    defaultArgument(prototype, 'toLocaleString', 0);
  for (const part of ['Date', 'Time']) defaultArgument(Date.prototype, `toLocale${part}String`, 0);
  for (const kind of ['Lower', 'Upper'])
    defaultArgument(String.prototype, `toLocale${kind}Case`, 0);
  defaultArgument(String.prototype, 'localeCompare', 1);
});

/** What `navigator` really says, which it says again once the client has gone. */
const realOf = perSession((session) => {
  const navigator = readGlobal<Record<string, unknown>>('navigator');
  const { userAgent, appVersion, platform, language, languages } = navigator;
  const real = { userAgent, appVersion, platform, language, languages };
  session.onDetach(() => {
    Object.assign(navigator, real);
    locale = undefined;
  });
  return real;
});

function setUserAgent(given: Protocol.Emulation.SetUserAgentOverrideRequest, session: Session) {
  const { userAgent, acceptLanguage, platform } = given;
  const languages = acceptLanguage?.split(',').map((each) => each.split(';')[0]!.trim());
  Object.assign(readGlobal<object>('navigator'), realOf(session), {
    ...(userAgent && { userAgent, appVersion: userAgent.slice(userAgent.indexOf('/') + 1) }),
    ...(acceptLanguage && { language: languages![0], languages: Object.freeze(languages) }),
    ...(platform && { platform }),
  });
  conditionsOf(session).identity = {
    ...(userAgent && { 'user-agent': userAgent }),
    ...(acceptLanguage && { 'accept-language': acceptLanguage }),
  };
}

export const IDENTITY: Domain = {
  'Emulation.setUserAgentOverride': setUserAgent,
  'Network.setUserAgentOverride': setUserAgent,
  'Emulation.setLocaleOverride'(given, session) {
    realOf(session);
    // The protocol has ICU's form, such as `de_DE`.
    locale = given.locale
      ? Intl.getCanonicalLocales(given.locale.replace(/_/g, '-'))[0]
      : undefined;
    if (locale && locale !== new Intl.NumberFormat([]).resolvedOptions().locale) takeOverDefaults();
  },
};
