// Counts the work under way that something must wait for.

class Work {
  #underWay = 0;

  get isIdle(): boolean {
    return this.#underWay === 0;
  }

  /** Marks the start of a piece, and returns the function that marks its end. */
  begin(): () => void {
    let ended = false;
    this.#underWay++;
    return () => {
      if (!ended) this.#underWay--;
      ended = true;
    };
  }
}

/** What ends in real time, such as a transfer. A virtual clock stands still for it. */
export const loading = new Work();
/** What a page finishes before the next one loads or its window closes. */
export const saving = new Work();
/** What a page finishes after that: its `keepalive` requests. */
export const sending = new Work();

/** What may bring news at any real time, such as a child process. A virtual clock keeps its pace. */
export const listening = new Work();

export const beginWork = () => loading.begin();

/** For a write, or anything else in Rust that may keep the user's work. */
export function beginSaving(): () => void {
  const ends = [loading.begin(), saving.begin()];
  return () => ends.forEach((end) => end());
}
