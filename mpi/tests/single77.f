C     The subroutines on REAL arrays, against those of one process.
      PROGRAM TEST
      IMPLICIT NONE
      INCLUDE 'mpif.h'
      INTEGER LMAX, MA, NX, MP, COMM
      PARAMETER (LMAX = 12, MA = 13*14/2, NX = 25, MP = 25*50)
      INTEGER NPHI(NX), NTOT, NM, NALM, NRING, NPIX, ME, I, IERR(11)
      REAL X(NX), CL(0:LMAX), W(MP), P(MP), G(MP)
      COMPLEX AW(MA), AP(MA), AG(MA)
      CALL MPI_INIT(I)
      COMM = MPI_COMM_WORLD
      CALL MPI_COMM_RANK(COMM, ME, I)
      CALL GLGRID('A', NX, 2*NX, 0, X, NPHI, NTOT, IERR(1))
      CALL GLLCDM(LMAX, 1, CL, IERR(2))
      CALL GLSKY(1, LMAX, 1, CL, 5, AW, AW, AW, IERR(3))
      CALL ALMMAP(LMAX, AW, NX, X, NPHI, W, IERR(4))

      CALL MPPLAN(COMM, LMAX, NX, X, NPHI, NM, NALM, NRING, NPIX,
     &            IERR(5))
      CALL MPSKY(COMM, 1, 1, CL, 5, AP, AP, AP, IERR(6))
      CALL MPPOLMAP(COMM, 1, AP, AP, AP, P, P, P, IERR(7))
      CALL MPGAMAP(COMM, 0, P, G, IERR(8))
      CALL MPPOLALM(COMM, 1, P, P, P, AP, AP, AP, IERR(9))
      CALL MPGAALM(COMM, 0, AP, AG, IERR(10))
      CALL MPFREE(COMM, IERR(11))
      DO I = 1, 11
         IF (IERR(I) .NE. 0) STOP 1
      END DO
      CALL MPI_FINALIZE(I)
      IF (ME .NE. 0) STOP
C     The sky is of order 100 uK.
      DO I = 1, NTOT
         IF (.NOT. ABS(G(I) - W(I)) .LT. 1E-4) STOP 2
      END DO
      DO I = 1, MA
         IF (.NOT. ABS(AG(I) - AW(I)) .LT. 1E-4) STOP 3
      END DO
      WRITE (*, '(A)') 'ok'
      END
