/* What the library sets up at its first use: under several callers at once, a fork, and a limit. */
#define _GNU_SOURCE
#include "process.h"
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CALLERS = 4, THREADS = 8 };

static int started;
static pthread_barrier_t together;
static sky shared;

/* A slow start leaves time for other callers to come. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    __sync_fetch_and_add(&started, 1);
    usleep(200);
    return create(thread, attributes, run, argument);
}

static void *transform(void *none) {
    double *t = filled(shared.npix, 0);
    pthread_barrier_wait(&together);
    OK(glesp_polmap(shared.plan, shared.alm, NULL, NULL, shared.nalm, t, NULL, NULL, shared.npix));
    free(t);
    return none;
}

static void one_pool_for_all_callers(void) {
    pthread_t callers[CALLERS];
    shared = sky_new(GLESP_GRID_N, 100, THREADS);
    started = -CALLERS;
    for (int i = 0; i < CALLERS; i++) CHECK(!pthread_create(callers + i, NULL, transform, NULL));
    for (int i = 0; i < CALLERS; i++) CHECK(!pthread_join(callers[i], NULL));
    CHECK(started == THREADS - 1);
    sky_free(shared);
}

static void *draw(void *none) {
    double cl[4] = {0, 0, 1, 2};
    OK(glesp_draw_spectra("/dev/null", cl, 4, 1, 0, "t", "K"));
    return none;
}

static void *simulate(void *none) {
    round_trip(sky_new(GLESP_GRID_A, 40, 2));
    return none;
}

static int passes_in_child(void (*work)(long), long number) {
    int status;
    pid_t child = fork();
    if (child == 0) alarm(60), work(number), _exit(0);
    return waitpid(child, &status, 0) == child && status == 0;
}

static void *(*first_call)(void *);

static void call(long unused) { first_call((void *)unused); }

static void fork_during_the_first_call(long microseconds) {
    pthread_t other;
    CHECK(!pthread_create(&other, NULL, first_call, NULL));
    usleep(microseconds);
    CHECK(passes_in_child(call, 0));
}

static void many_threads_under_a_limit(long megabytes) {
    struct rlimit limit = {1024 * process_status("VmSize:") + megabytes * 1000000, RLIM_INFINITY};
    CHECK(!setrlimit(RLIMIT_AS, &limit));
    sky s = sky_new(GLESP_GRID_N, 100, 64);
    OK(glesp_polmap(s.plan, ALM(s, s.alm), MAPS(s, s.maps)));
    CHECK(glesp_note_count() == 1 && strstr(glesp_note(0), "of 64 threads"));
    round_trip(s);
    /* The host keeps most of its room, and a large limit still gives workers. */
    void *volatile room = malloc(megabytes * 600000);
    CHECK(room && (megabytes < 1000 || process_status("Threads:") > 3));
}

/* A host that waits for a signal must not lose it to a worker. */
static void workers_take_no_signal(long unused) {
    sigset_t ending;
    int taken = unused;
    round_trip(sky_new(GLESP_GRID_N, 100, 3));
    CHECK(!sigemptyset(&ending) && !sigaddset(&ending, SIGTERM) && !sigprocmask(SIG_BLOCK, &ending, NULL));
    CHECK(!kill(getpid(), SIGTERM) && !usleep(20000) && !sigwait(&ending, &taken) && taken == SIGTERM);
}

int main(void) {
    for (long microseconds = 0; microseconds < 1500; microseconds += 50) {
        first_call = draw;
        CHECK(passes_in_child(fork_during_the_first_call, microseconds));
        first_call = simulate;
        CHECK(passes_in_child(fork_during_the_first_call, 2 * microseconds));
    }
    for (long megabytes = 60; megabytes < 2200; megabytes += 59)
        CHECK(passes_in_child(many_threads_under_a_limit, megabytes));
    CHECK(passes_in_child(workers_take_no_signal, 0));
    CHECK(!pthread_barrier_init(&together, NULL, CALLERS));
    for (int round = 0; round < 10; round++) one_pool_for_all_callers();
    return finish();
}
