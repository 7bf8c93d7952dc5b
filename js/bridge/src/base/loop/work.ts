// Counts work that ends in real time, such as a transfer, which a virtual clock must wait for.

let underWay = 0;

/** Marks the start of such work, and returns the function that marks its end. */
export function beginWork(): () => void {
  let ended = false;
  underWay++;
  return () => {
    if (!ended) underWay--;
    ended = true;
  };
}

export function workUnderWay(): number {
  return underWay;
}
