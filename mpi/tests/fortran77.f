C     Every Fortran 77 subroutine, against those of one process.
      PROGRAM TEST
      IMPLICIT NONE
      INCLUDE 'mpif.h'
      INTEGER IERR, ME
      CALL MPI_INIT(IERR)
      CALL MPI_COMM_RANK(MPI_COMM_WORLD, ME, IERR)
      CALL NOPLAN(MPI_COMM_WORLD)
      CALL RUN(MPI_COMM_WORLD, ME, 'N', 2)
      CALL RUN(MPI_COMM_WORLD, ME, 'S', 24)
      CALL DMPFREE(MPI_COMM_WORLD, IERR)
      CALL NOPLAN(MPI_COMM_WORLD)
C     MPI_FINALIZE frees the last plan.
      CALL RUN(MPI_COMM_WORLD, ME, 'A', 24)
      CALL MPI_FINALIZE(IERR)
      IF (ME .EQ. 0) WRITE (*, '(A)') 'ok'
      END

      SUBROUTINE NOPLAN(COMM)
      IMPLICIT NONE
      INTEGER COMM, IERR
      DOUBLE PRECISION WHOLE(1), PART(1)
      CALL DMPGAMAP(COMM, 0, PART, WHOLE, IERR)
      CALL REFUSD(IERR, 'call DMPPLAN first')
      END

      SUBROUTINE RUN(COMM, ME, GR, LMAX)
      IMPLICIT NONE
      INTEGER COMM, ME, LMAX
      CHARACTER GR
      INTEGER MA, MX, MP
      PARAMETER (MA = 25*26/2, MX = 49, MP = 49*98)
      INTEGER NX, NPHI(MX), NTOT, NM, NALM, NRING, NPIX, MS(MX), IR(MX)
      INTEGER IERR, I, J, K, L, N, START(MX)
      DOUBLE PRECISION X(MX), CL(25*6), CP(25*6), CW(25*6)
      DOUBLE PRECISION W(MP,3), P(MP,3), G(MP)
      COMPLEX*16 AW(MA,3), AP(MA,3), AB(MA,3), AG(MA)
      CHARACTER*40 NAME
      SAVE W, P, G

      NX = 2*LMAX + 1
      CALL DGLGRID(GR, NX, 2*NX, 0, X, NPHI, NTOT, IERR)
      CALL DGLLCDM(LMAX, 6, CL, IERR)
      CALL DGLSKY(3, LMAX, 6, CL, 5, AW(1,1), AW(1,2), AW(1,3), IERR)
      CALL DGLSPEC(3, LMAX, AW(1,1), AW(1,2), AW(1,3), 6, CW, IERR)
      CALL DPOLMAP(LMAX, AW(1,1), AW(1,2), AW(1,3), NX, X, NPHI,
     &             W(1,1), W(1,2), W(1,3), IERR)
      CALL CHECK(IERR .EQ. 0, 'one process')

      N = NX
      IF (ME .EQ. 0) N = -1
      CALL DMPPLAN(COMM, LMAX, N, X, NPHI, NM, NALM, NRING, NPIX, IERR)
      CALL REFUSD(IERR, 'rank 0: nx is -1')
      CALL DMPPLAN(COMM, LMAX, NX, X, NPHI, NM, NALM, NRING, NPIX, IERR)
      CALL CHECK(IERR .EQ. 0, 'DMPPLAN')
      CALL DMPHELD(COMM, MS, IR, IERR)
      CALL DMPSKY(COMM, 3, 6, CL, 5, AP(1,1), AP(1,2), AP(1,3), IERR)
      CALL CHECK(IERR .EQ. 0, 'DMPSKY')
      CALL DMPSPEC(COMM, 3, AP(1,1), AP(1,2), AP(1,3), 6, CP, IERR)
      CALL SAME(IERR, 6*(LMAX + 1), CP, CW, 'DMPSPEC')
      CALL GLLEAD(LMAX + 2, 0, IERR)
      CALL DMPSPEC(COMM, 3, AP(1,1), AP(1,2), AP(1,3), 2, CP, IERR)
      CALL SAME(IERR, LMAX + 1, CP(LMAX + 3), CW(LMAX + 2), 'GLLEAD')
      CALL GLLEAD(0, 0, IERR)
      CALL DMPPOLMAP(COMM, 3, AP(1,1), AP(1,2), AP(1,3),
     &               P(1,1), P(1,2), P(1,3), IERR)
      CALL CHECK(IERR .EQ. 0, 'DMPPOLMAP')

      START(1) = 1
      DO J = 2, NX
         START(J) = START(J-1) + NPHI(J-1)
      END DO
      DO K = 1, 3
         N = 0
         DO I = 1, NM
            DO L = MS(I), LMAX
               N = N + 1
               J = L*(L + 1)/2 + MS(I) + 1
               CALL CHECK(ABS(AP(N,K) - AW(J,K)) .LE. 0, 'the m held')
            END DO
         END DO
         CALL CHECK(N .EQ. NALM, 'NALM')
         N = 0
         DO I = 1, NRING
            J = IR(I)
            CALL SAME(0, NPHI(J), P(N+1,K), W(START(J),K), 'a ring')
            N = N + NPHI(J)
         END DO
         CALL CHECK(N .EQ. NPIX, 'NPIX')
      END DO

      NAME = 'maps.fit'
      CALL DMPWMAP(COMM, NAME, 1, 'uK  ', 3, P(1,1), P(1,2), P(1,3),
     &             IERR)
      CALL CHECK(IERR .EQ. 0, 'DMPWMAP')
      CALL DMPSCMAP(COMM, 0, W(1,3), P(1,1), IERR)
      CALL SAME(IERR, NPIX, P(1,1), P(1,3), 'DMPSCMAP')
      CALL DMPRMAP(COMM, 'maps.fit', 0, 1, P(1,1), G, G, IERR)
      CALL DMPGAMAP(COMM, 0, P(1,1), G, IERR)
      IF (ME .EQ. 0) CALL SAME(IERR, NTOT, G, W(1,1), 'DMPGAMAP')

      CALL DMPPOLALM(COMM, 1, P(1,1), G, G, AB(1,1), AG, AG, IERR)
      CALL ZSAME(IERR, NALM, AB(1,1), AP(1,1), 'T alone')
      CALL DMPPOLALM(COMM, 2, G, P(1,2), P(1,3), AG, AB(1,2), AB(1,3),
     &               IERR)
      CALL ZSAME(IERR, NALM, AB(1,2), AP(1,2), 'E and B alone')
      CALL DMPWALM(COMM, 'alm.fit', 1, ' ', 3, AB(1,1), AB(1,2),
     &             AB(1,3), IERR)
      CALL DMPSCALM(COMM, 0, AW(1,2), AB(1,1), IERR)
      CALL ZSAME(IERR, NALM, AB(1,1), AP(1,2), 'DMPSCALM')
      CALL DMPRALM(COMM, 'alm.fit', 1, AB(1,1), AG, AG, IERR)
      CALL DMPGAALM(COMM, 0, AB(1,1), AG, IERR)
      N = (LMAX + 1)*(LMAX + 2)/2
      IF (ME .EQ. 0) CALL ZSAME(IERR, N, AG, AW(1,1), 'DMPGAALM')

      N = 3
      IF (ME .EQ. 0) N = 4
      CALL DMPRALM(COMM, 'alm.fit', N, AB(1,1), AB(1,2), AB(1,3), IERR)
      CALL REFUSD(IERR, 'rank 0: nf is 4')
      END

      SUBROUTINE SAME(IERR, N, A, B, WHAT)
      IMPLICIT NONE
      INTEGER IERR, N, I
      DOUBLE PRECISION A(*), B(*), PEAK
      CHARACTER*(*) WHAT
      CALL CHECK(IERR .EQ. 0, WHAT)
      PEAK = 0
      DO I = 1, N
         PEAK = MAX(PEAK, ABS(B(I)))
      END DO
      DO I = 1, N
         CALL CHECK(ABS(A(I) - B(I)) .LE. 1D-13*PEAK, WHAT)
      END DO
      END

      SUBROUTINE ZSAME(IERR, N, A, B, WHAT)
      IMPLICIT NONE
      INTEGER IERR, N, I
      COMPLEX*16 A(*), B(*)
      DOUBLE PRECISION RA(2*25*26/2), RB(2*25*26/2)
      CHARACTER*(*) WHAT
      DO I = 1, N
         RA(2*I-1) = DBLE(A(I))
         RB(2*I-1) = DBLE(B(I))
         RA(2*I) = DIMAG(A(I))
         RB(2*I) = DIMAG(B(I))
      END DO
      CALL SAME(IERR, 2*N, RA, RB, WHAT)
      END

      SUBROUTINE REFUSD(IERR, WORDS)
      IMPLICIT NONE
      INTEGER IERR
      CHARACTER*(*) WORDS
      CHARACTER*200 TEXT
      CALL GLMSG(TEXT)
      CALL CHECK(IERR .EQ. 1 .AND. INDEX(TEXT, WORDS) .GT. 0, WORDS)
      END

      SUBROUTINE CHECK(HOLDS, WHAT)
      IMPLICIT NONE
      LOGICAL HOLDS
      CHARACTER*(*) WHAT
      CHARACTER*200 TEXT
      IF (HOLDS) RETURN
      CALL GLMSG(TEXT)
      WRITE (*, *) 'failed: ', WHAT, '; last error: ', TEXT
      STOP 1
      END
