C     Subroutines whose arguments follow from the usual rules: a handle,
C     flags for optional arrays, arrays of integers, and notes.
      PROGRAM HANDLS
      INCLUDE 'glesp.inc'
      INTEGER LMAX, NX, NP, N
      PARAMETER (LMAX = 5, NX = 11, NP = 22, N = NX*NP)
      INTEGER NPHI(NX), NPIX, IEDGE(3), NNOTE, IERR, I
      INTEGER*8 KEPT
      REAL X(NX), T(N), W(N), BANDS(2, 6), NONE(1)
      REAL CL(0:LMAX), COV(2, 6, 2, 6)
      COMPLEX A(21)
      CHARACTER*200 TEXT
      DATA CL /6*1.0/
      CALL GLGRID('N', NX, NP, 0, X, NPHI, NPIX, IERR)
      DO 10 I = 1, 21
        A(I) = 0
   10 CONTINUE
      DO 20 I = 1, N
        W(I) = 1
   20 CONTINUE
C     C_2 is 1/5, so the bin of l = 2 and 3 holds 1/10.
      A(4) = 1
      CALL ALMMAP(LMAX, A, NX, X, NPHI, T, IERR)
      CALL GLBINS(LMAX, 2, IEDGE, IERR)
      CALL CHECK(IEDGE(1) .EQ. 2 .AND. IEDGE(3) .EQ. 6, 'GLBINS')
      CALL GLENEW(NX, X, NPHI, LMAX, IEDGE, 3, W, 0, NONE, 0, NONE,
     &  0, NONE, 0, NONE, 0, NONE, 0, 0, NONE, 0, 0, 0, -1, KEPT, IERR)
      CALL CHECK(IERR .EQ. 0, 'GLENEW')
      CALL GLESTM(1, KEPT, T, NONE, NONE, BANDS, 0, NONE, IERR)
      CALL NEAR(IERR, BANDS(1, 1), 0.1, 'the first bin')
      CALL NEAR(IERR, BANDS(2, 1), 0.0, 'the second bin')
      CALL GLESTM(1, KEPT, T, NONE, NONE, BANDS, 2, NONE, IERR)
      CALL FAILS(IERR, GLESP_ERROR_ARGUMENT, 'ierrors is 2')
C     The variance of TT is 2 / (2l + 1) at each l.
      CALL GLECOV(KEPT, CL, 0, NONE, 0, NONE, LMAX + 1, 1, 0, 1, COV,
     &  IERR)
      CALL NEAR(IERR, COV(2, 1, 2, 1), (2.0/9 + 2.0/11)/4, 'GLECOV')
      CALL GLEEND(KEPT, IERR)
      CALL GLESTM(1, KEPT, T, NONE, NONE, BANDS, 0, NONE, IERR)
      CALL FAILS(IERR, GLESP_ERROR_ARGUMENT, 'estimator is NULL')
      CALL GLBINS(LMAX, 0, IEDGE, IERR)
      CALL CHECK(IERR .EQ. GLESP_ERROR_ARGUMENT, 'bins of no width')

      T(7) = -1.6375E30
      CALL GLMSPC(1, NX, X, NPHI, LMAX, 2, 0, T, NONE, NONE, 0, NONE,
     &  BANDS, 0, NONE, IERR)
      CALL GLNOTE(1, TEXT, NNOTE)
      CALL CHECK(NNOTE .EQ. 1 .AND. INDEX(TEXT, 'missing') .GT. 0, TEXT)
      CALL GLNOTE(2, TEXT, NNOTE)
      CALL CHECK(NNOTE .EQ. 1 .AND. TEXT .EQ. ' ', 'no second note')
      CALL GLSCAL(N, 1.0, W, IERR)
      CALL GLNOTE(1, TEXT, NNOTE)
      CALL CHECK(NNOTE .EQ. 0, 'the next call clears the notes')
      WRITE (*, '(A)') 'ok'
      END
