/**
 * What a host's `onError` or `onWarning` throws. Let through at once, it would leave a tick or a destroy half done,
 * and a script could catch it. So it waits for the end of the host's own call.
 */
export class HeldError {
  private calls = 0;
  private held: { error: unknown } | undefined = undefined;

  /** `callback`, made unable to throw. Outside any call, its exception is left uncaught, as an event handler's is. */
  guard<Value>(callback: (value: Value) => void): (value: Value) => void {
    return (value) => {
      try {
        callback(value);
      } catch (error) {
        if (this.calls > 0) this.held ??= { error };
        else void Promise.reject(error);
      }
    };
  }

  during<Result>(call: () => Result): Result {
    this.enter();
    try {
      return call();
    } finally {
      this.leave();
    }
  }

  enter(): void {
    this.calls++;
  }

  /** The outermost call throws the first exception that was held. */
  leave(): void {
    if (--this.calls > 0 || !this.held) return;
    const { error } = this.held;
    this.held = undefined;
    throw error;
  }
}
