// Pieces of CSS syntax that the rule classes read in their preludes.

/** A group of a pattern that matches a balanced text in parentheses, three levels deep. */
export const BALANCED = String.raw`\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)`;

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
/** An address, in the first group or the second. */
export const ADDRESS = String.raw`(?:url\(\s*(${STRING}|[^)]*?)\s*\)|(${STRING}))`;

export function unquote(text: string): string {
  return text.replace(/^(["'])(.*)\1$/s, '$2').replace(/\\([^\da-f])/gis, '$1');
}

export const quote = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;
