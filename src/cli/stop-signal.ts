/** Resolves at the first SIGTERM or SIGINT. Later ones are ignored: npm repeats the one from the terminal. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve());
  });
}
