import { type Allowance, disagreement } from './agreement.ts';
import type { Peer } from './peer.ts';

/** What is measured: a peer that has its call selected. */
export type Timed = Pick<Peer, 'ask'>;

/** What one contender's first call showed. */
export interface Check {
  /** Its time, cold and beside the other contenders' calls. */
  readonly seconds: number;
  /** How its result differs from the first contender's, if by more than is allowed. */
  readonly difference: string | undefined;
}

const LONGEST_ROUND_SECONDS = 0.008;
const MIN_ROUNDS = 5;
/** With several calls in a round, a contender that allocates also pays for freeing. */
const MIN_CALLS = 4;
/** A call as long as this many rounds is a round by itself. */
const LONG_CALL_ROUNDS = 2.5;
/** After two rounds, a contender that has used this many times its share gets no more rounds. */
const MAX_OVERRUN = 6;

/** One contender's rounds. */
class Stopwatch {
  best = Infinity;
  spent = 0;
  rounds = 0;
  private calls = 1;

  constructor(
    private readonly contender: Timed,
    private readonly roundSeconds: number,
  ) {}

  /** Runs until the code is warm, and finds how many calls fill a round. A long call needs neither, and counts. */
  async warmUp(seconds: number): Promise<void> {
    for (let spent = 0, isFull = false; spent < seconds || !isFull; ) {
      const calls = this.calls;
      const elapsed = await this.time();
      const isLong = elapsed / calls > LONG_CALL_ROUNDS * this.roundSeconds;
      if (isLong) this.record(elapsed);
      spent += elapsed;
      isFull = elapsed > this.roundSeconds / 10;
      const filling = Math.ceil(calls * Math.min(10, this.roundSeconds / elapsed));
      this.calls = Math.max(isLong ? 1 : MIN_CALLS, filling);
    }
  }

  async round(): Promise<void> {
    this.record(await this.time());
  }

  private async time(): Promise<number> {
    return (await this.contender.ask({ do: 'time', calls: this.calls })).seconds;
  }

  private record(elapsed: number): void {
    this.best = Math.min(this.best, elapsed / this.calls);
    this.spent += elapsed;
    this.rounds++;
  }
}

/**
 * Times each contender for about `seconds`, and gives its best time for one call. Their rounds are interleaved, so that a
 * slow period of the machine affects all equally.
 */
export async function takeTurns(contenders: readonly Timed[], seconds: number): Promise<number[]> {
  const roundSeconds = Math.min(LONGEST_ROUND_SECONDS, seconds / (2 * MIN_ROUNDS));
  const watches = contenders.map((contender) => new Stopwatch(contender, roundSeconds));
  for (const watch of watches) await watch.warmUp(seconds / 3);
  for (let round = 0; ; round++) {
    const active = watches.filter(({ rounds, spent }) => rounds < 2 || spent < MAX_OVERRUN * seconds);
    const spent = active.reduce((total, watch) => total + watch.spent, 0);
    if (round >= MIN_ROUNDS && spent >= seconds * active.length) return watches.map(({ best }) => best);
    for (const watch of active) await watch.round();
  }
}

/** Has each contender compute its result, and compares that with the first's. */
export async function check(contenders: readonly Timed[], allowance: Allowance): Promise<Check[]> {
  const answers = await Promise.all(contenders.map((contender) => contender.ask({ do: 'compute' })));
  return answers.map(({ seconds, values }, i) => ({
    seconds,
    difference: i === 0 ? undefined : disagreement(values, answers[0].values, allowance),
  }));
}
