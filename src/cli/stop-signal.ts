const PARENT_CHECK_MS = 200;

/** Resolves at the first SIGTERM or SIGINT. Later ones are ignored: npm repeats the one from the terminal. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve());
    if (isForegroundOfNpmScript()) onParentEnd(resolve);
  });
}

// npm passes a signal to the script's shell, and Debian's then ends without passing it on.
const isForegroundOfNpmScript = (): boolean =>
  /\brailkeep\b[^&]*$/.test(process.env.npm_lifecycle_script ?? '');

const firstParent = process.ppid;

function onParentEnd(listener: () => void): void {
  setInterval(() => process.ppid === firstParent || listener(), PARENT_CHECK_MS).unref();
}
