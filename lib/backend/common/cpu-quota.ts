// The CPU quota of a Linux process, from its control groups of version 1 and 2. See cgroups(7) and proc(5).

/** Gives a file's text, or ''. */
type Read = (path: string) => string;

/** A mount shows the group `root`, and those below it, at `point`. */
interface Mount {
  readonly root: string;
  readonly point: string;
}

interface Version {
  /** Finds the process's group in /proc/self/cgroup. */
  readonly group: RegExp;
  /** Finds the hierarchy in what follows the dash on a line of /proc/self/mountinfo. */
  readonly fileSystem: RegExp;
  /** Where it is looked for if no listed mount shows the group. */
  readonly usualPoint: string;
  /** The files that together hold a group's quota and period. */
  readonly files: readonly string[];
}

const VERSIONS: readonly Version[] = [
  {
    group: /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m,
    fileSystem: /^cgroup \S* (\S*,)?cpu(,|$)/,
    usualPoint: '/sys/fs/cgroup/cpu',
    files: ['cpu.cfs_quota_us', 'cpu.cfs_period_us'],
  },
  { group: /^0::(.*)$/m, fileSystem: /^cgroup2 /, usualPoint: '/sys/fs/cgroup', files: ['cpu.max'] },
];

/** The CPUs' worth of time that the process's groups and their ancestors allow it, rounded up; or Infinity. */
export function cpuQuota(read: Read): number {
  const groups = read('/proc/self/cgroup');
  const mountInfo = read('/proc/self/mountinfo');
  const shares = VERSIONS.flatMap((version): number[] => {
    const group = version.group.exec(groups)?.[1] ?? '/';
    const listed = mountsOf(version, mountInfo).flatMap((mount): string[] => foldersOf(group, mount));
    const folders = listed.length > 0 ? listed : foldersOf(group, { root: '/', point: version.usualPoint });
    return folders.map((folder): number => {
      const [quota, period] = version.files.flatMap((file): string[] => read(`${folder}/${file}`).split(' '));
      return Math.ceil(Number(quota) / Number(period));
    });
  });
  // A group without a quota has -1 or "max".
  return Math.min(...shares.filter((share): boolean => share > 0));
}

function mountsOf({ fileSystem }: Version, mountInfo: string): Mount[] {
  return mountInfo.split('\n').flatMap((line): Mount[] => {
    const [fields, described = ''] = line.split(' - ');
    if (!fileSystem.test(described)) return [];
    const [root, point] = fields.split(' ').slice(3, 5).map(unescapeOctal);
    return [{ root, point }];
  });
}

function unescapeOctal(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code: string): string =>
    String.fromCharCode(Number.parseInt(code, 8)),
  );
}

/** The folders of `group` and of its ancestors in a mount; none if the group lies outside it. */
function foldersOf(group: string, { root, point }: Mount): string[] {
  const [names, rootNames] = [group, root].map((path): string[] => path.split('/').filter(Boolean));
  const below = names.slice(rootNames.length);
  if (rootNames.some((name, i): boolean => name !== names[i]) || below.includes('..')) return [];
  return [point, ...below.map((_, i): string => [point, ...below.slice(0, i + 1)].join('/'))];
}
