import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/**
 * What a peer is asked, as one line of JSON. It answers with a line of two numbers, the seconds that the work took
 * and the count of the float64s that follow the line.
 */
export type Request<Choice> =
  /** Prepares a call. */
  | { readonly do: 'select'; readonly choice: Choice }
  /** Makes some calls. */
  | { readonly do: 'time'; readonly calls: number }
  /** Makes one call, and sends its result. */
  | { readonly do: 'compute' };

/** A peer's answer. */
export interface Answer {
  readonly seconds: number;
  /** They last until the peer is next asked to compute. */
  readonly values: Float64Array;
}

/** A contender in a process of its own, where no other can disturb its compiled code or its heap. */
export class Peer<Choice = never> {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #ended: Promise<string>;
  #unread: Buffer = Buffer.alloc(0);
  /** It is reused, since the page faults of new memory cost more than the transfer of a result. */
  #buffer = new Float64Array(0);

  constructor(command: string, script: URL, env: NodeJS.ProcessEnv) {
    const child = spawn(command, [fileURLToPath(script)], { env: { ...process.env, ...env } });
    const kill = (): boolean => child.kill();
    let complaint = '';
    process.setMaxListeners(process.getMaxListeners() + 1).once('exit', kill);
    // A peer that has died is reported by `ask`, when no answer comes.
    child.stdin.on('error', () => {});
    child.on('error', (error) => (complaint += error.message));
    child.stderr.on('data', (text) => (complaint += text));
    this.#ended = new Promise((resolve) => {
      child.once('close', (status, signal) => {
        process.off('exit', kill).setMaxListeners(process.getMaxListeners() - 1);
        resolve(complaint.trim() || `it ended with ${signal ?? `status ${status}`}`);
      });
    });
    this.#child = child;
    this.#chunks = child.stdout[Symbol.asyncIterator]();
  }

  /** Sends a request and waits for its answer. */
  async ask(request: Request<Choice>): Promise<Answer> {
    this.#child.stdin.write(`${JSON.stringify(request)}\n`);
    while (!this.#unread.includes('\n')) this.#unread = Buffer.concat([this.#unread, await this.#next()]);
    const end = this.#unread.indexOf('\n');
    const line = this.#unread.toString('utf8', 0, end);
    const [seconds, count] = line.split(' ').map(Number);
    if (!(seconds >= 0 && count >= 0))
      throw new Error(`A contender printed "${line}" in place of an answer.`);
    if (count > this.#buffer.length) this.#buffer = new Float64Array(count);
    const values = this.#buffer.subarray(0, count);
    const bytes = new Uint8Array(values.buffer, 0, values.byteLength);
    let filled = this.#unread.copy(bytes, 0, end + 1);
    while (filled < bytes.length) filled += (await this.#next()).copy(bytes, filled);
    this.#unread = Buffer.alloc(0);
    return { seconds, values };
  }

  /** Ends the peer's input, at which it exits. */
  close(): void {
    this.#child.stdin.end();
  }

  async #next(): Promise<Buffer> {
    const { done, value } = await this.#chunks.next();
    if (done) throw new Error(`A contender stopped: ${await this.#ended}`);
    return value;
  }
}

/** Node processes that run a script which calls `serve`. Each is started at its first use. */
export class NodePeers<Choice> {
  readonly #started = new Map<string, Peer<Choice>>();

  constructor(private readonly script: URL) {}

  /** The process on this back end and count of threads. Each `role` has its own. */
  get(backend: string, threads: number, role: string): Peer<Choice> {
    const key = [backend, threads, role].join();
    const env = { LANEWISE_BACKEND: backend, LANEWISE_THREADS: String(threads) };
    const peer = this.#started.get(key) ?? new Peer<Choice>(process.execPath, this.script, env);
    this.#started.set(key, peer);
    return peer;
  }

  /** Ends them all. Any later use starts new ones. */
  close(): void {
    for (const peer of this.#started.values()) peer.close();
    this.#started.clear();
  }
}
