/** Puts off work that the window's first picture need not wait for. Returns a function that cancels it. */
export function afterFirstFrame(work: () => unknown): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const frame = requestAnimationFrame(() => (timer = setTimeout(work)));
  return () => (cancelAnimationFrame(frame), clearTimeout(timer));
}
