C     Neighbours, regions, extrema, many fields and projections.
      PROGRAM TOPOL
      IMPLICIT NONE
      CALL TESTP
      CALL TESTF
      CALL TESTA
      WRITE (*, '(A)') 'ok'
      END

C     Pixels count from 1, so these are HEALPix's numbers plus 1.
      SUBROUTINE TESTP
      IMPLICIT NONE
      INCLUDE 'glesp.inc'
      INTEGER IPIX(9), JPIX(9), AROUND(8), NPHI(15), NX, NPIX
      INTEGER N, M, I, IERR
      REAL X(15), T(192), THETA(3), PHI(3), IMAGE(4, 2), NONE(1)
      DATA AROUND /5, 12, 4, 3, 2, 7, 6, 14/
      DATA THETA /0.0, 0.3, 0.3/, PHI /0.0, 0.1, 1.5/
      CALL HPXNEI(4, 0, 1, IPIX, 9, N, IERR)
      DO 10 I = 1, 8
        CALL CHECK(N .EQ. 8 .AND. IPIX(I) .EQ. AROUND(I), 'HPXNEI')
   10 CONTINUE
      CALL HPXNEI(4, 0, 0, IPIX, 9, N, IERR)
      CALL FAILS(IERR, 1, 'pixel')
      CALL HPXDSC(4, 1, 0.0, 0.0, 0.3, IPIX, 9, N, IERR)
      CALL CHECK(N .EQ. 4 .AND. IPIX(4) .EQ. 64, 'HPXDSC')
      CALL HPXDSC(4, 1, 0.0, 0.0, 0.5, IPIX, 9, N, IERR)
      CALL FAILS(IERR, 1, 'there are 12 pixels')
      CALL HPXGRD(4, 0, NX, X, NPHI, NPIX, IERR)
      CALL GLDISC(NX, X, NPHI, 0.0, 0.0, 0.5, IPIX, 0, N, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. N .EQ. 12, 'GLDISC counts')
      CALL GLPOLY(NX, X, NPHI, 3, THETA, PHI, IPIX, 9, N, IERR)
      CALL CHECK(N .EQ. 1 .AND. IPIX(1) .EQ. 1, 'GLPOLY')
      DO 20 I = 1, NPIX
        T(I) = I
   20 CONTINUE
      CALL GLEXTR(NX, X, NPHI, T, IPIX, 9, N, JPIX, 9, M, IERR)
      CALL CHECK(N .EQ. 1 .AND. IPIX(1) .EQ. 192, 'GLEXTR maxima')
      CALL CHECK(M .EQ. 1 .AND. JPIX(1) .EQ. 1, 'GLEXTR minima')
C     The top row is at latitude 45, and starts at longitude 135.
      CALL GLPROJ(NX, X, NPHI, T, GLESP_PROJECTION_CARTESIAN, 0,
     &  0.0, 0.0, 0.0, IMAGE, 0, NONE, 0, NONE, 4, 2, IERR)
      CALL NEAR(IERR, IMAGE(1, 2), 17.0, 'GLPROJ')
      END

C     The second field is twice the first. CL is longer than LMAX.
      SUBROUTINE TESTF
      IMPLICIT NONE
      INCLUDE 'glesp.inc'
      INTEGER*8 IFILE
      INTEGER NPHI(3), NPIX, L, IERR
      REAL CL(0:9, 2, 2), X(3), MAPS(15, 2), BACK(15, 2), TOTAL, SUM
      COMPLEX ALM(15, 2)
      CHARACTER*20 NAMES
      DATA CL /10*0.01, 20*0.02, 10*0.04/, MAPS /15*1.0, 15*2.0/
      CALL GLLEAD(10, 0, IERR)
      CALL GLSKYN(4, 2, CL, 1, ALM, IERR)
      CALL SAME(IERR, 15, 2.0, ALM(1, 1), ALM(1, 2), 'GLSKYN')
      CALL GLSPCN(4, 2, ALM, CL, IERR)
      CALL NEAR(IERR, CL(0, 2, 1), 2*ABS(ALM(1, 1))**2, 'GLSPCN')
      CALL GLLEAD(0, 0, IERR)
      SUM = 0
      DO 10 L = 0, 4
        SUM = SUM + 5*(2*L + 1)*CL(L, 1, 1)
   10 CONTINUE
      CALL GLDOT(4, 2, ALM, ALM, TOTAL, IERR)
      CALL NEAR(IERR, TOTAL/SUM, 1.0, 'GLDOT')
      CALL GLGRID('N', 3, 5, 0, X, NPHI, NPIX, IERR)
      CALL GLWFLD('a.fit', 0, 'K', 3, X, NPHI, 2, MAPS, 'Dust, Gas',
     &  IERR)
      CALL GLOPEN('a.fit', GLESP_CONTENT_FIELDS, ' ', ' ', 0, IFILE,
     &  IERR)
      CALL GLFFLD(IFILE, BACK, NAMES, IERR)
      CALL NEAR(IERR, BACK(15, 2), 2.0, 'GLFFLD')
      CALL CHECK(NAMES .EQ. 'Dust,Gas', 'the names')
      CALL GLSHUT(IFILE, IERR)
      END

C     d(2, 2, 0) is SQRT(3/8) SIN(THETA)**2.
      SUBROUTINE TESTA
      IMPLICIT NONE
      INTEGER I, IERR
      REAL CL(0:2), THETA(5), XI(5), PI
      DATA CL /0.0, 0.0, 1.0/
      PI = 4*ATAN(1.0)
      DO 10 I = 1, 5
        THETA(I) = (I - 1)*PI/4
   10 CONTINUE
      CALL GLCLXI(2, CL, 2, 0, 5, THETA, XI, IERR)
      CALL NEAR(IERR, XI(3), 5*SQRT(0.375)/(4*PI), 'GLCLXI')
      CL(2) = 0
      CALL GLXICL(5, XI, THETA, 2, 0, 2, CL, IERR)
      CALL NEAR(IERR, CL(2), 1.0, 'GLXICL')
      END
