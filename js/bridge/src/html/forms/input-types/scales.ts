// The formats of numbers, dates and times, each as a line of numbers to step along.

export interface Scale {
  /** NaN for text that is not valid. */
  parse(text: string): number;
  format(value: number): string;
  /** How many of its numbers make one unit of the `step` attribute. */
  unit: number;
  defaultStep: number;
  /** Where steps start when nothing else says. */
  base?: number;
  /** How the text is to be typed. */
  hint?: string;
}

const DAY = 86_400_000;

export const NUMBER: Scale = {
  parse(text) {
    const value = /^-?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
    return Number.isFinite(value) ? value : NaN;
  },
  // Rounding hides the errors that binary fractions gather in steps such as 0.1.
  format: (value) => `${Number(value.toPrecision(15))}`,
  unit: 1,
  defaultStep: 1,
};

const iso = (value: number) => (Math.abs(value) < 2.5e14 ? new Date(value).toISOString() : '');

function parseDate(text: string): number {
  const value = /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return iso(value).startsWith(text) ? value : NaN;
}

function parseTime(text: string): number {
  const parts = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec(text);
  return parts ? Math.round((+parts[1]! * 3600 + +parts[2]! * 60 + +(parts[3] ?? 0)) * 1000) : NaN;
}

const formatTime = (value: number) =>
  iso(value)
    .slice(11, 23)
    .replace(/(:00)?\.000$/, '');

export const DATE: Scale = {
  parse: parseDate,
  format: (value) => iso(value).slice(0, 10),
  unit: DAY,
  defaultStep: 1,
  hint: 'yyyy-mm-dd',
};

export const TIME: Scale = {
  parse: parseTime,
  format: formatTime,
  unit: 1000,
  defaultStep: 60,
  hint: 'hh:mm',
};

export const DATE_AND_TIME: Scale = {
  parse: (text) =>
    /^.{10}[T ]/.test(text) ? parseDate(text.slice(0, 10)) + parseTime(text.slice(11)) : NaN,
  format: (value) => iso(value).slice(0, 11) + formatTime(value),
  unit: 1000,
  defaultStep: 60,
  hint: 'yyyy-mm-dd hh:mm',
};

export const MONTH: Scale = {
  parse(text) {
    const date = new Date(parseDate(`${text}-01`));
    return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
  },
  format: (value) => iso(Date.UTC(1970, value)).slice(0, 7),
  unit: 1,
  defaultStep: 1,
  hint: 'yyyy-mm',
};

const mondayOf = (value: number) => (Math.floor((value / DAY + 3) / 7) * 7 - 3) * DAY;
const firstMonday = (year: string) => mondayOf(parseDate(`${year}-01-04`));

function formatWeek(value: number): string {
  const monday = mondayOf(value);
  const year = iso(monday + 3 * DAY).slice(0, 4);
  return year && `${year}-W${`${(monday - firstMonday(year)) / (7 * DAY) + 1}`.padStart(2, '0')}`;
}

export const WEEK: Scale = {
  parse(text) {
    const value = firstMonday(text.slice(0, 4)) + (Number(text.slice(6)) - 1) * 7 * DAY;
    return formatWeek(value) === text ? value : NaN;
  },
  format: formatWeek,
  unit: 7 * DAY,
  defaultStep: 1,
  base: -3 * DAY,
  hint: 'yyyy-Www',
};
