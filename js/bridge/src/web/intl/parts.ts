// Formatted text as a list of parts, and the patterns that join such lists.

export interface Part {
  type: string;
  value: string;
  source?: string;
  unit?: string;
}

export const literal = (value: string): Part => ({ type: 'literal', value });

export function joined(parts: Part[]): string {
  let text = '';
  for (const { value } of parts) text += value;
  return text;
}

/** Puts lists in the places of `{0}`, `{1}` and so on. The pattern's own text is of the given type. */
export function fill(pattern: string, values: Part[][], type = 'literal'): Part[] {
  return pattern
    .split(/\{(\d)\}/)
    .flatMap((piece, at) => (at % 2 ? values[+piece]! : piece ? [{ type, value: piece }] : []));
}

export const fillText = (pattern: string, ...values: string[]): string =>
  pattern.replace(/\{(\d)\}/g, (_, at: string) => values[+at]!);

/** Copies parts for an app to keep, with neighbouring text of one kind as one. */
export function merged(parts: Part[]): Part[] {
  const result: Part[] = [];
  for (const part of parts) {
    const last = result.at(-1);
    const continues =
      /^(literal|compact)$/.test(part.type) &&
      last?.type === part.type &&
      last.source === part.source;
    if (continues) last.value += part.value;
    else if (part.value || part.type !== 'literal') result.push({ ...part });
  }
  return result;
}

export const from = (source: string, parts: Part[]): Part[] =>
  parts.map((part) => ({ ...part, source: part.source ?? source }));
