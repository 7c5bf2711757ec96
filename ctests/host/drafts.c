/* A process's part of a shared file is written with O_DSYNC, without which Linux's NFS client puts
   zeros over the parts of other machines. Such writes are slow, so neighbouring rings share one. */
#define _GNU_SOURCE
#include "../check.h"
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int writes, unsynchronised;

ssize_t write(int file, const void *bytes, size_t length) {
    if (file > 2) writes++, unsynchronised += !(fcntl(file, F_GETFL) & O_DSYNC);
    return syscall(SYS_write, file, bytes, length);
}

int main(void) {
    /* Two runs of rings, listed as MPI's ranks hold them: each ring beside its mirror. */
    enum { RINGS = 120 };
    sky s = sky_new(GLESP_GRID_N, 200, 1);
    int32_t rings[RINGS], nx = glesp_grid_nx(s.grid);
    for (int i = 0; i < RINGS; i++) rings[i] = i % 2 ? nx - 2 - i / 2 : 1 + i / 2;
    char draft[4096];
    OK(glesp_part_create_draft("shared.fit", draft, sizeof draft));
    double *pixels = filled(RINGS * s.npix / nx, 1);
    OK(glesp_part_write_rings(s.plan, draft, GLESP_FILE_DOUBLE, NULL, RINGS, rings, pixels, pixels, pixels,
                              RINGS * s.npix / nx));
    CHECK(writes == 3 * 2 && !unsynchronised);

    /* Whoever has ring 0, or l = 0, writes the headers too. */
    rings[0] = writes = 0;
    OK(glesp_part_write_rings(s.plan, draft, 0, NULL, 1, rings, pixels, NULL, NULL, s.npix / nx));
    OK(glesp_part_write_multipoles(s.plan, draft, 0, NULL, 0, s.lmax + 1, ALM(s, s.alm)));
    CHECK(writes > 4 && !unsynchronised);
    return finish();
}
