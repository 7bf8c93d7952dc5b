// Failures that are the user's to mend, and so are shown without a stack.

/** The app or a check failed. */
export class Failure extends Error {
  readonly status: number = 1;
}

/** The command line is wrong. */
export class UsageError extends Failure {
  override readonly status = 2;
}

/** Spells out control characters, so that a name or a path cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
