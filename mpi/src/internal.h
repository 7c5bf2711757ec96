/* The types that the files of the layer share. */
#ifndef GLESP_MPI_INTERNAL_H
#define GLESP_MPI_INTERNAL_H

#include <glesp_mpi.h>
#include <stddef.h>

enum { FIELDS = 3, COMPLEX_BYTES = 2 * sizeof(double) };

/* An array of three fields as three arguments. */
#define EACH(fields) (fields)[0], (fields)[1], (fields)[2]

struct glesp_mpi_plan {
    glesp_plan *local;
    int rank, ranks;
    uint64_t identity; /* a digest of all that the ranks must have in common */

    int32_t lmax, nx;
    int32_t *nphi;
    double *weights;
    int64_t *ring_starts; /* in a whole map; nx + 1 of them */

    int32_t nm, *ms;
    int64_t *column_starts; /* in this rank's coefficients; nm + 1 of them */
    int32_t nrings, *rings;
    int64_t nalm, npix;

    int32_t run_pairs;   /* neighbouring ring pairs that go to one rank */
    int32_t round_pairs; /* pairs of each rank in one exchange */
};

enum { MOST_ALLOCATIONS = 40 };

/* One collective call, as this rank sees it. */
typedef struct {
    MPI_Comm comm;
    int rank, ranks;
    const glesp_mpi_plan *plan;

    int32_t status;
    int has_ended; /* all ranks know that the call has failed */

    uint64_t identity, arguments; /* digests that must be the same on all ranks */
    const char *argument_names;
    int given[FIELDS], left_out[FIELDS];
    int present[FIELDS]; /* the fields that any rank gives */
    int32_t threads;     /* the most that any rank has */

    void *memory[MOST_ALLOCATIONS];
    int allocations;
    int *counts[2], *offsets[2]; /* for each rank, on the two sides of an exchange */
} call;

/* This rank's share of T, E, B or T, Q, U. */
typedef struct {
    double *field[FIELDS];
    int64_t length;
} share;

/* The same as the caller gives it. */
typedef struct {
    void *field[FIELDS];
    int64_t length;
    int is_output, is_single;
} given;

/* The numbers in one value. */
enum { PIXEL = 1, COEFFICIENT = 2 };

/* The columns are the coefficients or modes of the values of m that a rank holds. */
typedef enum { FROM_COLUMNS, TO_COLUMNS } direction;
enum { BY_M, OTHER };

static inline int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t divide_up(int64_t a, int64_t b) { return (a + b - 1) / b; }

/* The number of coefficients with a lower l. */
static inline int64_t below_multipole(int64_t l) { return l * (l + 1) / 2; }

#endif
