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
}

export const DAY = 86_400_000;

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

/** With a year of four digits or more, and no sign. */
function iso(value: number): string {
  const text = Math.abs(value) <= 8.64e15 ? new Date(value).toISOString() : '';
  return /^(-|0000)/.test(text) ? '' : text.replace(/^\+0*/, '');
}

const formatDate = (value: number) => iso(value).slice(0, -14);

function parseDate(text: string): number {
  const [, year, rest] = /^0*(\d{4,6})(-\d\d-\d\d)$/.exec(text) ?? [];
  const value = year ? Date.parse(`+${year.padStart(6, '0')}${rest}`) : NaN;
  return formatDate(value) === `${year}${rest}` ? value : NaN;
}

function parseTime(text: string): number {
  const parts = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec(text);
  return parts ? Math.round((+parts[1]! * 3600 + +parts[2]! * 60 + +(parts[3] ?? 0)) * 1000) : NaN;
}

const formatTime = (value: number) =>
  iso(value % DAY)
    .slice(-13, -1)
    .replace(/(:00)?\.000$/, '');

export const DATE: Scale = {
  parse: parseDate,
  format: formatDate,
  unit: DAY,
  defaultStep: 1,
};

export const TIME: Scale = {
  parse: parseTime,
  format: formatTime,
  unit: 1000,
  defaultStep: 60,
};

export const DATE_AND_TIME: Scale = {
  parse(text) {
    const [date, time = '', more] = text.split(/[T ]/);
    return more === undefined ? parseDate(date!) + parseTime(time) : NaN;
  },
  format: (value) => formatDate(value) && `${formatDate(value)}T${formatTime(value)}`,
  unit: 1000,
  defaultStep: 60,
};

export const MONTH: Scale = {
  parse(text) {
    const date = new Date(parseDate(`${text}-01`));
    return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
  },
  format: (value) => formatDate(Date.UTC(1970, value)).slice(0, -3),
  unit: 1,
  defaultStep: 1,
};

const mondayOf = (value: number) => (Math.floor((value / DAY + 3) / 7) * 7 - 3) * DAY;
const firstMonday = (year: string) => mondayOf(parseDate(`${year}-01-04`));

function formatWeek(value: number): string {
  const monday = mondayOf(value);
  const year = formatDate(monday + 3 * DAY).slice(0, -6);
  return year && `${year}-W${`${(monday - firstMonday(year)) / (7 * DAY) + 1}`.padStart(2, '0')}`;
}

export const WEEK: Scale = {
  parse(text) {
    const value = firstMonday(text.slice(0, -4)) + (Number(text.slice(-2)) - 1) * 7 * DAY;
    return formatWeek(value) === text ? value : NaN;
  },
  format: formatWeek,
  unit: 7 * DAY,
  defaultStep: 1,
  base: -3 * DAY,
};
