/* Under any cap on the address space or the data, a call works or gives GLESP_ERROR_MEMORY, and
   works once the cap is lifted. Each cap is tried in a child, which starts from the same state. */
#define _DEFAULT_SOURCE
#include "fortran77.h"
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LMAX = 96, CAPS = 24, SUFFICED = 10, FAILED = 11 };

static int resource = RLIMIT_AS;
static sky s;
static double cl[4 * (LMAX + 1)];

static int transform_on(int nthreads) {
    glesp_plan *plan = s.plan;
    int code = glesp_plan_new(s.grid, LMAX, GLESP_ORDER_GLESP, nthreads, &plan);
    if (!code) code = glesp_polmap(plan, ALM(s, s.alm), MAPS(s, s.maps));
    if (!code) code = glesp_polalm(plan, MAPS(s, s.maps), ALM(s, s.back));
    if (!code) NEAR(largest_difference(s.alm, s.back, 6 * s.nalm), 0, 1e-11);
    CHECK(plan != s.plan);
    glesp_plan_free(plan);
    return code;
}

static int transform(void) { return transform_on(1); }
static int transform_on_threads(void) { return transform_on(3); }
static int transform_as_fortran(void) { return fortran_round_trip(s); }

static void *transform_and_tell(void *message) {
    int code = transform();
    strcpy(message, code ? glesp_last_error() : "");
    CHECK(!code || code == GLESP_ERROR_MEMORY);
    return NULL;
}

/* A thread that starts under the cap gets no heap from glibc, which then maps a page for each of its
   allocations. A worker is such a thread, but which tasks it takes is a matter of chance. */
static int transform_without_a_heap(void) {
    static char stack[1 << 20];
    char message[2048] = "no memory for a thread";
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, sizeof stack));
    if (!pthread_create(&thread, &attributes, transform_and_tell, message)) CHECK(!pthread_join(thread, NULL));
    /* Without room this fails, and leaves a message of its own that says so. */
    glesp_set_last_error(message);
    return *message ? GLESP_ERROR_MEMORY : GLESP_OK;
}

static int simulate_and_rotate(void) {
    int code = glesp_lcdm(cl, LMAX + 1, 4);
    if (!code) code = glesp_simulate(LMAX, 0, cl, LMAX + 1, 4, 1, 2, ALM(s, s.back));
    return code ? code : glesp_rotate(LMAX, 0, 1, 2, 3, 2, ALM(s, s.back));
}

/* These plan their FFTs with RustFFT, which would abort. */
static int lens_and_sum(void) {
    enum { N = 500 };
    static double theta[N], phi[N];
    for (int i = 0; i < N; i++) theta[i] = i * PI / N, phi[i] = i;
    double *t = s.alm, *e = t + 2 * s.nalm, *b = e + 2 * s.nalm, *q = s.maps + N, *u = q + N;
    int code = glesp_lens(s.plan, t, e, b, t, s.nalm, 1e-8, MAPS(s, s.maps));
    return code ? code : glesp_evaluate_adjoint(LMAX, 0, s.maps, q, u, N, theta, phi, 1e-8, 2, ALM(s, s.back));
}

static int write_and_read(void) {
    int code = glesp_write_maps("maps.fit.gz", 0, NULL, s.grid, s.maps, NULL, NULL, s.npix);
    if (!code) code = glesp_read_maps("maps.fit.gz", 0, s.maps, NULL, NULL, s.npix);
    if (!code) code = glesp_write_alm("alm.txt", GLESP_FILE_TEXT, NULL, LMAX, 0, ALM(s, s.alm));
    return code ? code : glesp_read_alm("alm.txt", LMAX, 0, ALM(s, s.back));
}

static int draw(void) {
    int style = GLESP_DRAW_GRATICULE;
    return glesp_draw_maps("t.png", s.grid, s.maps, NULL, NULL, s.npix, 400, 0, 0, style, "", "T", "");
}

/* What the kernel counts against the limit. */
static rlim_t bytes_mapped(void) {
    unsigned long kilobytes = 0;
    char line[256];
    FILE *file = fopen("/proc/self/status", "r");
    while (file && fgets(line, sizeof line, file))
        sscanf(line, resource == RLIMIT_AS ? "VmSize: %lu" : "VmData: %lu", &kilobytes);
    CHECK(kilobytes && !fclose(file));
    return kilobytes * 1024;
}

/* Leaves exactly `room` bytes to allocate, by taking what malloc holds in hand as well. */
static void cap(rlim_t room) {
    struct rlimit limit = {bytes_mapped(), RLIM_INFINITY};
    CHECK(!setrlimit(resource, &limit));
    for (size_t size = 1 << 16; size >= 8; size -= size > 1024 ? size / 2 : 8)
        for (void *volatile taken = &size; taken;) taken = malloc(size);
    limit.rlim_cur += room;
    CHECK(!setrlimit(resource, &limit));
}

static int outcome(int (*work)(void), const char *name, rlim_t room) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        struct rlimit none = {RLIM_INFINITY, RLIM_INFINITY};
        cap(room);
        int code = work();
        CHECK(!setrlimit(resource, &none));
        if (code) FAILS(code, GLESP_ERROR_MEMORY, "memory");
        if (code) OK(work());
        _exit(code ? FAILED : SUFFICED);
    }
    CHECK(waitpid(child, &status, 0) == child);
    if (WIFEXITED(status) && WEXITSTATUS(status) >= SUFFICED) return WEXITSTATUS(status);
    printf("%s with %lu bytes: wait status %#x\n", name, (unsigned long)room, status);
    exit(1);
}

/* Halves its way to the least room that suffices, then tries caps spread evenly below that. */
static void sweep(int (*work)(void), const char *name) {
    rlim_t low = 0, high = 64 << 20;
    CHECK(outcome(work, name, low) == FAILED && outcome(work, name, high) == SUFFICED);
    while (high - low > 4096) {
        rlim_t middle = (low + high) / 2;
        *(outcome(work, name, middle) == FAILED ? &low : &high) = middle;
    }
    for (int i = 1; i < CAPS; i++) outcome(work, name, high * i / CAPS);
}

#define SWEEP(work) sweep(work, #work)

/* With an argument, the limit is that of `ulimit -d`. */
int main(int count, char **words) {
    if (count > 1 && words[1][0]) resource = RLIMIT_DATA;
    s = sky_new(GLESP_GRID_A, LMAX, 1);
    round_trip(s);
    SWEEP(transform);
    SWEEP(transform_on_threads);
    SWEEP(transform_without_a_heap);
    SWEEP(transform_as_fortran);
    SWEEP(simulate_and_rotate);
    SWEEP(lens_and_sum);
    SWEEP(write_and_read);
    SWEEP(draw);
    return finish();
}
