/* What the Fortran 77 subroutines share. A plan is kept on its communicator, not in a handle. */

typedef const int32_t *integer;

/* An int from g77, f2c and gfortran before 8, and a size_t since: only the low half is sure. */
typedef size_t hidden_length;

static int plan_key = MPI_KEYVAL_INVALID;

static int forget_plan(MPI_Comm comm, int key, void *plan, void *extra) {
    (void)comm, (void)key, (void)extra;
    glesp_mpi_plan_free(plan);
    return MPI_SUCCESS;
}

static void find_plan(call *now) {
    void *plan = NULL;
    int is_attached = 0;
    if (!now->status && plan_key != MPI_KEYVAL_INVALID)
        note_mpi(now, MPI_Comm_get_attr(now->comm, plan_key, &plan, &is_attached));
    now->plan = is_attached ? plan : NULL;
}

static void detach_plan(call *now) {
    find_plan(now);
    if (now->plan) note_mpi(now, MPI_Comm_delete_attr(now->comm, plan_key));
}

static call with_plan(integer comm) {
    call now = begin_without_plan(from_fortran(*comm), "a Fortran 77 call");
    find_plan(&now);
    if (!now.plan)
        fail(&now, GLESP_ERROR_ARGUMENT, "comm has no plan: call DMPPLAN first, or MPPLAN");
    return now;
}

static call with_fields(integer comm, integer nf) {
    call now = with_plan(comm);
    if (*nf < 1 || *nf > 3)
        fail(&now, GLESP_ERROR_ARGUMENT,
             "nf is %d, but must be 1 (temperature), 2 (polarization) or 3 (both)", *nf);
    return now;
}

/* The first dimension of an array of spectra, which GLLEAD may have set. */
static int32_t rows_of_spectra(const call *now) {
    return glesp_fortran77_ldcl() ? glesp_fortran77_ldcl() : now->plan->lmax + 1;
}

/* The arrays that NF selects. */
#define SELECT(t, first, second) *nf & 1 ? t : NULL, *nf & 2 ? first : NULL, *nf & 2 ? second : NULL

/* A rank whose arguments failed here meets the others at the first agreement of their C call. */
#define FORWARD(now, function, ...) \
    ((now).status ? finish(&(now)) : function((now).comm, (now).plan, __VA_ARGS__))

static const char *unpadded(call *now, const char *text, hidden_length hidden) {
    int32_t length = (int32_t)larger((int32_t)hidden, 0);
    char *copy = allocate(now, (int64_t)length + 1, 1, "a text");
    while (length > 0 && text[length - 1] == ' ') length--;
    if (!copy) return NULL;
    copy[length] = '\0';
    return memcpy(copy, text, (size_t)length);
}

static void check_integer_sizes(call *now, const glesp_mpi_plan *plan) {
    int64_t most = larger(plan->nalm, plan->npix);
    if (most > INT32_MAX)
        fail(now, GLESP_ERROR_ARGUMENT,
             "this rank would hold %" PRId64 " values, too many for an INTEGER: take more ranks",
             most);
}
