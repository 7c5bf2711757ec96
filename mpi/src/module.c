/* What the Fortran module binds to: the collective calls, with Fortran's handle of a communicator.
 */

/* Some MPIs end the program if a handle is converted too early or too late. */
static MPI_Comm from_fortran(MPI_Fint comm) {
    return mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
}

typedef const glesp_mpi_plan *plan_handle;

/* Shares a failure in the module, whose message has been set, with the other ranks. */
int32_t glesp_mpi_f_agree(int32_t comm, int32_t code) {
    call now = begin_without_plan(from_fortran(comm), __func__);
    if (!now.status) now.status = code;
    return finish(&now);
}

int32_t glesp_mpi_f_plan_new(int32_t comm, const glesp_grid *grid, int32_t lmax, int32_t nthreads,
                             glesp_mpi_plan **made) {
    return glesp_mpi_plan_new(from_fortran(comm), grid, lmax, nthreads, made);
}
