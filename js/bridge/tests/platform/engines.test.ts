// What we supply gives, on every engine, what Node's own implementations give here.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const CASES = [
  `Object.values(['href', 'origin', 'host', 'pathname', 'search', 'hash'].map((part) => new URL('../ü b?x=1#h', 'https://Ex.com:443/a/b/c')[part]))`,
  `((url) => (url.searchParams.append('a b', 'ü&'), url.port = 81, url.search += '&z', [url.href, [...url.searchParams]]))(new URL('http://a/?q=1'))`,
  `((params) => (params.set('b', '~'), params.sort(), params.delete('c', '1'), [params.size, params + '', params.getAll('c')]))(new URLSearchParams('?c=1&b=2&b=3&c=%E2%82&a'))`,
  `[URL.canParse('x'), URL.canParse('x', 'http://a')]`,
  `[...new TextEncoder().encode('aé😀\\ud800')]`,
  `new TextEncoder().encodeInto('aé😀', new Uint8Array(5))`,
  `((decoder) => [[0xf0, 0x9f], [0x98, 0x80]].map((bytes) => decoder.decode(new Uint8Array(bytes), { stream: true })))(new TextDecoder())`,
  `new TextDecoder('shift_jis').decode(new Uint8Array([0x82, 0xa0]))`,
  `[btoa('\\xff\\0a'), atob(' /wB h ')]`,
  `(() => {
    const a = { map: new Map([[1, [2]]]), date: new Date(5), bytes: new Uint8Array([1]), error: new RangeError() };
    a.self = a;
    const b = structuredClone(a);
    return [b.self === b, b.map.get(1), +b.date, [...b.bytes], b.error.name];
  })()`,
  `[
    () => structuredClone(() => {}),
    () => atob('!'),
    () => new URL('x'),
    () => new Headers({ 'a b': 1 }),
    () => new Response('', { status: 9 }),
  ].map((each) => { try { each() } catch (error) { return error.name } })`,
  `((controller) => ((any) => (controller.abort('why'), [any.aborted, any.reason]))(AbortSignal.any([controller.signal])))(new AbortController())`,
  `new Blob(['é', new Uint8Array([33]), new Blob(['x'])]).slice(1).arrayBuffer().then((buffer) => [...new Uint8Array(buffer)])`,
  `new Response(new Blob(['a', 'é']).stream().pipeThrough(new TextDecoderStream()).pipeThrough(new TextEncoderStream())).text()`,
  `((form) => (form.append('a', 'é'), form.append('f', new Blob(['x']), 'n.txt'), new Response(form).formData()))(new FormData()).then((form) => [form.get('a'), form.get('f').name])`,
  `[...new Request('http://a/', { method: 'post', body: new URLSearchParams('a=1'), headers: [['B', ' 1'], ['b', '2']] }).headers]`,
  `new Promise((resolve) => (({ port1, port2 }) => (port1.postMessage([1]), port2.onmessage = ({ data }) => (port2.close(), resolve(data))))(new MessageChannel()))`,
  `new Promise((resolve) => ((log) => (setTimeout(() => resolve(log)), queueMicrotask(() => log.push(1)), Promise.resolve().then(() => log.push(2)), log.push(0)))([]))`,
  `[crypto.getRandomValues(new Uint32Array(16384)).some(Boolean), /^[\\da-f]{8}-[\\da-f]{4}-4[\\da-f]{3}-[89ab]/.test(crypto.randomUUID())]`,
  `['en', 'de', 'fr', 'hi'].map((locale) => (1234567.891).toLocaleString(locale))`,
  `[{ style: 'currency', currency: 'EUR' }, { style: 'percent' }, { notation: 'compact' }, { style: 'unit', unit: 'kilobyte' }].map((options) => new Intl.NumberFormat('en', options).format(1234.5))`,
  `['en-US', 'en-GB', 'de', 'ja'].map((locale) => new Date(1e12).toLocaleDateString(locale, { timeZone: 'UTC' }))`,
  `['America/New_York', 'Asia/Kolkata', 'Europe/Berlin'].map((timeZone) => new Date(1e12).toLocaleString('en', { timeZone }))`,
  `[{ dateStyle: 'full' }, { timeStyle: 'short' }, { dateStyle: 'medium', timeStyle: 'short' }, { weekday: 'narrow' }, { month: 'long', year: 'numeric' },
    { month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' }, { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' }]
    .map((options) => new Intl.DateTimeFormat('en', { ...options, timeZone: 'UTC' }).format(1e12))`,
  `new Intl.DateTimeFormat('en-US', { timeZone: 'Asia/Tokyo', hour12: false, era: 'short', year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric', second: 'numeric' })
    .formatToParts(1e12).filter((part) => part.type !== 'literal').map((part) => part.type + part.value)`,
  `new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric', timeZone: 'UTC' }).formatRange(1e12, 1.001e12)`,
  `[new Intl.ListFormat('de').format(['a', 'b', 'c']), new Intl.RelativeTimeFormat('en', { numeric: 'auto' }).format(-1, 'day')]`,
  `[[1, 2, 3, 11].map((number) => new Intl.PluralRules('en', { type: 'ordinal' }).select(number)), new Intl.PluralRules('pl').select(5)]`,
  `[['B', 'a', 'ä', 'z'].sort((a, b) => a.localeCompare(b)), ['ä', 'z'].sort(new Intl.Collator('sv').compare), ['a10', 'a9'].sort(new Intl.Collator('en', { numeric: true }).compare)]`,
  `[new Intl.Locale('zh-TW').maximize() + '', new Intl.DisplayNames('en', { type: 'region' }).of('DE'), [...new Intl.Segmenter().segment('e\\u0301👍🏽')].length]`,
];

/** Versions of the Unicode data differ in which kind of space they use. */
const plain = (value: unknown) => JSON.stringify(value).replace(/\s/g, ' ');

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  afterAll(async () => (await page).close());

  test.for(CASES)('%s', async (source) => {
    expect(plain(await (await page).run(source))).toBe(plain(await (0, eval)(source)));
  });
});
