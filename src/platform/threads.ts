/** A worker thread, which runs kernels. */
export interface Thread {
  /** Only the command line's do. */
  runsErrands?: boolean;
  post(message: unknown): void;
  /** Whether the program must wait for it before it ends. */
  keepAlive(keep: boolean): void;
  end(): void;
}

export interface ThreadListener<Message> {
  message(message: Message): void;
  /** The thread is gone. Without an error it never began, and others do its share. */
  lost(error?: unknown): void;
}

/** A worker thread's end of the line. */
export interface Parent<Message> {
  /** `buffers` are moved rather than copied. */
  post(message: unknown, buffers?: ArrayBuffer[]): void;
  listen(listener: (message: Message) => void): void;
}
