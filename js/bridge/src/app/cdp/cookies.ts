// The commands that read and change the app's cookies.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import { type Cookie, Network } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { parseUrl } from '../../web/address.ts';
import { type Domain, fail, timestamp } from './session.ts';

function describe({ domain, isHostOnly, isSecure, expires, ...rest }: Cookie) {
  return {
    ...rest,
    domain: isHostOnly ? domain : `.${domain}`,
    expires: expires ?? -1,
    size: rest.name.length + rest.value.length,
    // Script sees none of them.
    httpOnly: true,
    secure: isSecure,
    session: expires === null,
    priority: 'Medium',
    sourceScheme: 'Unset',
    sourcePort: -1,
  } satisfies Protocol.Network.Cookie;
}

const list = (url?: string) => call(Network.cookies, url ?? null).map(describe);

/** As in Chromium, a domain covers the hosts below it only if it begins with a dot. */
function set({ name, value, url, domain, path, secure, expires }: Protocol.Network.CookieParam) {
  const source =
    parseUrl(domain ? `https://${domain.replace(/^\./, '')}/` : (url ?? '')) ??
    fail('At least one of the url and domain needs to be specified');
  const parts = [
    `${name}=${value}`,
    domain?.startsWith('.') && `Domain=${domain}`,
    path && `Path=${path}`,
    (secure ?? url?.startsWith('https:')) && 'Secure',
    expires !== undefined && expires >= 0 && `Max-Age=${Math.round(expires - timestamp())}`,
  ].filter((part) => typeof part === 'string');
  const isWhole = !name.includes('=') && !parts.some((part) => part.includes(';'));
  if (!isWhole || !call(Network.setCookie, source.href, parts.join('; ')))
    fail('Invalid cookie fields');
}

const remove = (cookie: Protocol.Network.CookieParam) => set({ ...cookie, expires: 0 });
const getAll = () => ({ cookies: list() });
const setAll = ({ cookies }: Protocol.Network.SetCookiesRequest) => cookies.forEach(set);
const clear = () => list().forEach(remove);

export const COOKIES: Domain = {
  'Storage.getCookies': getAll,
  'Storage.setCookies': setAll,
  'Storage.clearCookies': clear,
  'Network.getAllCookies': getAll,
  'Network.getCookies'({ urls = [document.$_url] }) {
    const found = urls.flatMap((url) => list(url));
    return { cookies: [...new Map(found.map((it) => [JSON.stringify(it), it])).values()] };
  },
  'Network.setCookie': (cookie) => (set(cookie), { success: true }),
  'Network.setCookies': setAll,
  'Network.clearBrowserCookies': clear,
  'Network.deleteCookies'({ name, url, domain, path }) {
    if (!url && !domain) fail('At least one of the url and domain needs to be specified');
    const isMeant = (it: Protocol.Network.Cookie) =>
      it.name === name && it.domain === (domain ?? it.domain) && it.path === (path ?? it.path);
    list(domain ? undefined : url)
      .filter(isMeant)
      .forEach(remove);
  },
};
