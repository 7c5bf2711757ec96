/* A plan's default number of threads, beside an OpenMP runtime. The first argument is that number.
   With a second, the runtime is first asked something, which makes LLVM's bind this thread. */
#define _GNU_SOURCE
#include "process.h"
#include <omp.h>
#include <sched.h>

int main(int count, char **words) {
    cpu_set_t before, after;
    CHECK(count < 3 || omp_get_num_places() > 0);
    CHECK(count > 1 && !sched_getaffinity(0, sizeof before, &before));
    round_trip(sky_new(GLESP_GRID_N, 200, 0));
    CHECK(process_status("Threads:") == atoi(words[1]));
    CHECK(!sched_getaffinity(0, sizeof after, &after) && CPU_EQUAL(&before, &after));

    /* The runtime still binds its own team. */
    int unbound = 0;
#pragma omp parallel num_threads(2) private(after) reduction(+ : unbound)
    unbound += sched_getaffinity(0, sizeof after, &after) || CPU_COUNT(&after) != 1;
    CHECK(!unbound);
    return finish();
}
