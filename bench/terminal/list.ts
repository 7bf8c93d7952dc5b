// What both programs show: a list with one chosen row, and a sign below it that changes with each key.

export const ROWS = Array.from({ length: 1000 }, (_, index) => index);

/** A Cyrillic letter, which nothing else on the screen has. */
export const signOf = (chosen: number) => String.fromCharCode(0x410 + (chosen % 64));
