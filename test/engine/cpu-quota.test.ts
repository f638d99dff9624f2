import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cpuQuota } from '../../lib/backend/common/cpu-quota.ts';
import { readIfPresent } from '../../lib/core/file-system.ts';

/** The quota of a process in these groups, on a system with these mounts and files. */
function quota(groups: string[], mounts: string[], ...files: Record<string, string>[]) {
  const top = mkdtempSync(join(tmpdir(), 'lanewise-'));
  const proc = { '/proc/self/cgroup': groups.join('\n'), '/proc/self/mountinfo': mounts.join('\n') };
  try {
    for (const [path, text] of Object.entries(Object.assign(proc, ...files))) {
      mkdirSync(dirname(join(top, path)), { recursive: true });
      writeFileSync(join(top, path), `${text}\n`);
    }
    return cpuQuota((path) => readIfPresent(join(top, path)));
  } finally {
    rmSync(top, { recursive: true });
  }
}

const SYS = '/sys/fs/cgroup';
const NONE = Number.POSITIVE_INFINITY;
const mount1 = (point, controllers = 'cpu', root = '/') =>
  `37 36 0:33 ${root} ${point} rw,relatime shared:9 - cgroup cgroup rw,${controllers}`;
const mount2 = (point, root = '/') => `46 36 0:42 ${root} ${point} rw - cgroup2 cgroup2 rw,nsdelegate`;
const v1 = (folder, time, period = 100_000) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${time}`,
  [`${folder}/cpu.cfs_period_us`]: `${period}`,
});
const v2 = (folder, time) => ({ [`${folder}/cpu.max`]: `${time} 100000` });

describe.skipIf(process.platform === 'win32').each([
  {
    version: 1,
    line: '3:cpu:',
    top: `${SYS}/cpu`,
    limit: v1,
    none: -1,
    mount: (point, root?) => mount1(point, 'cpu', root),
  },
  { version: 2, line: '0::', top: SYS, limit: v2, none: 'max', mount: mount2 },
])('the CPU quota in cgroup v$version', ({ line, top, limit, none, mount }) => {
  it.each([
    [none, none, none, NONE],
    [none, none, 150_000, 2],
    [none, 300_000, none, 3],
    [800_000, 250_000, 400_000, 3],
    [1000, 250_000, 400_000, 1],
  ])('is the least of those of a group and its ancestors: %s, %s and %s give %s', (...row) => {
    const files = [top, `${top}/a`, `${top}/a/b`].map((folder, i) => limit(folder, row[i]));
    const others = [limit(`${top}/a/sibling`, 1000), limit(`${top}/a/b/child`, 1000)];
    for (const mounts of [[mount(top)], []])
      expect(quota([`${line}/a/b`], mounts, ...files, ...others)).toBe(row[3]);
  });

  it("is found in a container whose mount has the container's group as its root", () => {
    const mounts = [mount(top, '/docker/1f')];
    const files = [limit(top, 400_000), limit(`${top}/job`, 200_000), limit(`${top}/docker/1f`, 1000)];
    expect(quota([`${line}/docker/1f`], mounts, ...files)).toBe(4);
    expect(quota([`${line}/docker/1f/job`], mounts, ...files)).toBe(2);
    expect(quota([`${line}/docker/1f`], [], limit(top, 400_000))).toBe(4);
    expect(quota([], [], limit(top, 50_000))).toBe(1);
  });

  it('is found wherever the hierarchy is mounted, and whatever the names hold', () => {
    const mounts = [mount('/my\\040groups', '/a\\134x2db')];
    expect(quota([`${line}/a\\x2db/c:d - e`], mounts, limit('/my groups/c:d - e', 500_000))).toBe(5);
  });

  it('is not that of a mount that shows other groups', () => {
    const mounts = [mount('/other', '/a'), mount(top)];
    expect(quota([`${line}/ab`], mounts, limit('/other', 1000), limit(`${top}/ab`, 200_000))).toBe(2);
    expect(quota([`${line}/../outside`], [mount(top)], limit(top, 1000))).toBe(NONE);
  });

  it('is none where the files are missing or make no sense', () => {
    expect(quota([], [])).toBe(NONE);
    expect(quota([`${line}/a`], ['nonsense', mount(top)], limit(`${top}/a`, 'nonsense'))).toBe(NONE);
  });
});

describe.skipIf(process.platform === 'win32')('the CPU quota', () => {
  it.each(['cpu,cpuacct', 'cpuacct,cpu', 'cpuset,cpu,cpuacct'])(
    'is found under the controllers %s',
    (names) => {
      const groups = ['6:cpuset:/other', `4:${names}:/a`];
      const mounts = [mount1(`${SYS}/cpuset`, 'cpuset'), mount1(`${SYS}/${names}`, names)];
      const others = [v1(`${SYS}/cpuset/a`, 1000), v1(`${SYS}/${names}/other`, 1000)];
      expect(quota(groups, mounts, v1(`${SYS}/${names}/a`, 150_000, 50_000), ...others)).toBe(3);
    },
  );

  it('is found in either hierarchy of a hybrid system', () => {
    const groups = ['2:cpuacct:/c', '1:cpu:/a', '0::/b'];
    const mounts = [mount1(`${SYS}/cpu`), mount2(`${SYS}/unified`)];
    expect(quota(groups, mounts, v1(`${SYS}/cpu/a`, 200_000))).toBe(2);
    expect(quota(['0::/b'], mounts.slice(1), v2(`${SYS}/unified/b`, 300_000))).toBe(3);
  });
});
