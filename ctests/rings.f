C     Rings from colatitudes, in every subroutine that takes a grid.
      PROGRAM RINGS
      INCLUDE 'glesp.inc'
      INTEGER LMAX, NX, NP, N
      PARAMETER (LMAX = 3, NX = 4, NP = 8, N = NX*NP)
      INTEGER NPHI(NX), NPIX, IERR, J, K
      REAL THETA(NX), PHI0(NX), AREA(NX), X(3*NX + 1), T(N), PI
      REAL*8 W(NX)
      COMPLEX A(10), B(10)
      CHARACTER*200 TEXT
      PI = 4*ATAN(1.0)
C     Fejer's rings from the north, with a dipole.
      DO 20 J = 1, NX
        THETA(J) = PI*(J - 0.5)/NX
        PHI0(J) = J
        AREA(J) = 1
        NPHI(J) = NP
        DO 10 K = 1, NP
          T(K + NP*(J - 1)) = COS(THETA(J))
     &      + SIN(THETA(J))*COS(J + 2*PI*(K - 1)/NP)
   10   CONTINUE
   20 CONTINUE
      DO 30 K = 1, 10
        B(K) = 0
   30 CONTINUE
      B(2) = SQRT(4*PI/3)
      B(3) = -SQRT(2*PI/3)
      CALL GLCOLA(NX, THETA, NPHI, 1, PHI0, 0, AREA, X, NPIX, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. NPIX .EQ. N, 'GLCOLA')
      CALL MAPALM(NX, X, NPHI, T, LMAX, A, IERR)
      CALL SAME(IERR, 10, 1.0, A, B, 'the dipole')
      CALL GLROUT(LMAX, NX, X, NPHI, TEXT, IERR)
      CALL CHECK(INDEX(TEXT, 'reweighed') .GT. 0, TEXT)

      CALL GLCOLA(NX, THETA, NPHI, 0, PHI0, 1, AREA, X, NPIX, IERR)
      CALL GLRING(NX, X, NPHI, W, IERR)
      T(1) = REAL(W(1))
      CALL NEAR(IERR, T(1), NP/(2*PI), 'given weights')
      THETA(2) = 67.5
      CALL GLCOLA(NX, THETA, NPHI, 0, PHI0, 0, AREA, X, NPIX, IERR)
      CALL FAILS(IERR, GLESP_ERROR_ARGUMENT, 'theta is 67.5')
      WRITE (*, '(A)') 'ok'
      END
