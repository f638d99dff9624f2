// Prints a job's milliseconds of CPU time and the megabytes that it adds, at its usual size and at ten times that.
import { JOBS } from './jobs.ts';

const job = JOBS[Number(process.argv[2])];

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The sizes of the runs differ a little, so that none finds the plan of another in the cache. */
async function measure(size: number, runs: number): Promise<[milliseconds: number, megabytes: number]> {
  let [least, most] = [Infinity, 0];
  for (let run = 0; run < runs; run++) {
    const work = await job.prepare(size + run);
    globalThis.gc?.();
    const [start, resident] = [cpuMilliseconds(), process.memoryUsage.rss()];
    await work();
    least = Math.min(least, cpuMilliseconds() - start);
    most = Math.max(most, (process.memoryUsage.rss() - resident) / 1e6);
  }
  return [least, most];
}

console.log(JSON.stringify([...(await measure(job.size, 4)), ...(await measure(10 * job.size, 1))]));
