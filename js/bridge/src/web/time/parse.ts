// Reads dates as `Date.parse` does: the standard's format, and the looser ones that browsers take.

/** A time as its clocks show it, and their offset unless they are the system's. */
export interface ParsedDate {
  fields: [
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    second: number,
    millisecond: number,
  ];
  offset?: number;
}

const MINUTE = 60_000;
const ISO =
  /^(\d{4}|[+-]\d{6})(?:-(\d\d)(?:-(\d\d))?)?(?:(T)(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)?)?$/i;
const TOKEN =
  /(\d+):(\d+)(?::(\d+)(?:\.(\d+))?)?|([+-])(\d+)(?::(\d+))?|(\d+)-?|([a-z\x80-\uffff]+)(?:(?<!gmt|utc?|z)-)?/g;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
/** In hours east of Greenwich. */
const ZONES = new Map(
  Object.entries({
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    edt: -4,
    est: -5,
    cdt: -5,
    cst: -6,
    mdt: -6,
    mst: -7,
    pdt: -7,
    pst: -8,
  }),
);

const milliseconds = (fraction = '') => +fraction.slice(0, 3).padEnd(3, '0');

function offsetOf(sign: string, digits: string, minutes?: string): number {
  const [hour, minute] =
    minutes !== undefined || digits.length < 3
      ? [digits, minutes ?? 0]
      : [digits.slice(0, -2), digits.slice(-2)];
  return (sign === '-' ? -1 : 1) * (+hour * 60 + +minute) * MINUTE;
}

/** https://tc39.es/ecma262/#sec-date-time-string-format */
function readStandard(text: string): ParsedDate | undefined {
  const [, year, month = 1, day = 1, hasTime, hour = 0, minute = 0, second = 0, fraction, zone] =
    ISO.exec(text) ?? [];
  if (!year || year === '-000000') return undefined;
  const fields: ParsedDate['fields'] = [
    +year,
    +month,
    +day,
    +hour,
    +minute,
    +second,
    milliseconds(fraction),
  ];
  if (!zone) return { fields, offset: hasTime ? undefined : 0 };
  return { fields, offset: offsetOf(zone[0]!, zone.slice(1).replace(':', '')) };
}

/** Such as `March 5, 2024 2:07 PM`, `3/5/24` and `Tue, 05 Mar 2024 14:07:00 GMT`. */
function readLoose(text: string): ParsedDate | undefined {
  const numbers: number[] = [];
  let time: number[] | undefined;
  let month: number | undefined;
  let offset: number | undefined;
  const words = text.toLowerCase().replace(/\(.*?(\)|$)|\s/g, ' ');
  for (const [
    ,
    hour,
    minute,
    second = 0,
    fraction,
    sign,
    signed,
    signedMinutes,
    number,
    word = '',
  ] of words.matchAll(TOKEN)) {
    if (hour) {
      if (time) return undefined;
      time = [+hour, +minute!, +second, milliseconds(fraction)];
    } else if (sign && (time || offset === 0)) offset = offsetOf(sign, signed!, signedMinutes);
    else if (sign && numbers.length > 0) return undefined;
    else if (sign || number) numbers.push(+(signed ?? number!));
    else if (MONTHS.includes(word.slice(0, 3))) month = MONTHS.indexOf(word.slice(0, 3)) + 1;
    else if (time && /^[ap]m$/.test(word) && time[0]! <= 12)
      time[0] = (time[0]! % 12) + (word === 'pm' ? 12 : 0);
    else if (ZONES.has(word) && (time || numbers.length > 0))
      offset = ZONES.get(word)! * 60 * MINUTE;
    // Other words may only come first, as the day of the week does.
    else if (time || numbers.length > 0) return undefined;
  }
  if (numbers.length === 0 || numbers.length > 3) return undefined;
  const [first, next = 1, last = 1] = numbers as [number];
  const startsWithYear = first < 1 || first > 31;
  let date = startsWithYear ? [first, next, last] : [last, first, next];
  if (month) date = startsWithYear ? [first, month, next] : [next, month, first];
  date[0]! += date[0]! < 50 ? 2000 : date[0]! < 100 ? 1900 : 0;
  return { fields: [...date, ...(time ?? [0, 0, 0, 0])] as ParsedDate['fields'], offset };
}

export function readDate(text: string): ParsedDate | undefined {
  const reading = readStandard(text) ?? readLoose(text);
  if (!reading) return undefined;
  const [, month, day, hour, minute, second, millisecond] = reading.fields;
  const isTime =
    hour < 24 ? minute < 60 && second < 60 : hour === 24 && minute + second + millisecond === 0;
  return isTime && month >= 1 && month <= 12 && day >= 1 && day <= 31 ? reading : undefined;
}
