//! How much memory the process may use, for the default budget.

/// Stands in where the system does not tell.
const GUESS: usize = 4 << 30;

/// The least of the machine's memory, the limits of `ulimit`, and those of the control groups
/// that a container or a batch system sets. None of these changes with the load.
pub(super) fn usable_bytes() -> usize {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `limit` is a place for the answer.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    limits.into_iter().chain(group_limit()).fold(physical_bytes().unwrap_or(GUESS), usize::min)
}

fn physical_bytes() -> Option<usize> {
    // SAFETY: this only asks for a constant.
    let ask = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

/// The least limit of the process's control group and of those above it, in either version.
fn group_limit() -> Option<usize> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    let limit_of = |line: &str| {
        let (root, name, group) = match line.split_once(':')?.1.split_once(':')? {
            ("", group) => ("/sys/fs/cgroup", "memory.max", group),
            ("memory", group) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let files = std::path::Path::new(group).ancestors();
        let files = files.map(|group| format!("{root}{}/{name}", group.display()));
        files.filter_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}
