import { type CancellationToken, CancellationTokenSource } from 'vscode-languageserver-protocol';

/** A burst of keystrokes makes one request. */
export const PAUSE_MILLIS = 120;

/** What is shown stays for this long while its successor is worked out, so that typing does not flicker. */
export const PATIENCE_MILLIS = 700;

export interface Job<T> {
  run(token: CancellationToken): Promise<T>;
  slow(): void;
  done(result: T): void;
  failed(error: unknown): void;
}

/** Runs the latest job after a pause. A job that was replaced is never heard from again, even if it still ends. */
export class Latest {
  private abandon: (() => void) | undefined;

  schedule<T>(job: Job<T>): void {
    this.cancel();
    const source = new CancellationTokenSource();
    const { token } = source;
    const patience = setTimeout(() => job.slow(), PAUSE_MILLIS + PATIENCE_MILLIS);
    const finish = (report: () => void) => {
      clearTimeout(patience);
      if (!token.isCancellationRequested) {
        this.abandon = undefined;
        report();
      }
    };
    const pause = setTimeout(() => {
      job.run(token).then(
        (result) => finish(() => job.done(result)),
        (error: unknown) => finish(() => job.failed(error)),
      );
    }, PAUSE_MILLIS);
    this.abandon = () => {
      clearTimeout(pause);
      clearTimeout(patience);
      source.cancel();
    };
  }

  cancel(): void {
    this.abandon?.();
    this.abandon = undefined;
  }
}
