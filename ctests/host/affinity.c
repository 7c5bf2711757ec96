/* Under OpenMP's binding, workers get the CPUs that the process was given, and no others. The
   argument is their number. */
#define _GNU_SOURCE
#include "../check.h"
#include <dirent.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

static int cpus_of(pid_t thread) {
    cpu_set_t set;
    CHECK(!sched_getaffinity(thread, sizeof set, &set));
    return CPU_COUNT(&set);
}

int main(int count, char **words) {
    CHECK(count == 2 && omp_get_proc_bind() != omp_proc_bind_false && cpus_of(0) == 1);
    sky s = sky_new(GLESP_GRID_N, 200, 3);
    round_trip(s);

    int workers = 0;
    DIR *threads = opendir("/proc/self/task");
    for (struct dirent *entry; (entry = readdir(threads));) {
        pid_t thread = atoi(entry->d_name);
        if (thread == 0 || thread == getpid()) continue;
        CHECK(cpus_of(thread) == atoi(words[1]));
        workers++;
    }
    CHECK(workers == 2 && cpus_of(0) == 1 && !closedir(threads));
    return finish();
}
