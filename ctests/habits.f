C     Fortran 77 as it is written:  implicit types, arrays that are
C     sized once, and HEALPix maps.  Some calls pass wrong types.
      PROGRAM HABITS
      CALL LEAD
      CALL HPIX
      CALL TYPES
      CALL FILES
      WRITE (*, '(A)') 'ok'
      END

C     The last call has a note with these words, or with blanks none.
      SUBROUTINE NOTED(WORDS)
      CHARACTER*(*) WORDS
      CHARACTER*400 TEXT
      CALL GLNOTE(1, TEXT, N)
      IF (WORDS .EQ. ' ') CALL CHECK(N .EQ. 0, TEXT)
      IF (WORDS .NE. ' ') CALL CHECK(INDEX(TEXT, WORDS) .GT. 0, WORDS)
      END

      SUBROUTINE LEAD
      PARAMETER (MAXL = 100, L = 20, NA = 231, MAXB = 9)
      DIMENSION CL(0:MAXL, 4), TIGHT(0:L, 4), OUT(0:MAXL, 6)
      DIMENSION X(41), NPHI(41), T(3362), B(MAXB, 6), E(MAXB, 6)
      DIMENSION B0(2, 6), E0(2, 6)
      COMPLEX A(NA, 3), A0(NA, 3)
      DATA OUT /606*-7.0/, B /54*-7.0/
      CALL GLLCDM(L, 4, TIGHT, IERR)
      CALL GLSKY(3, L, 4, TIGHT, 1, A0(1,1), A0(1,2), A0(1,3), IERR)
      CALL NOTED(' ')
      CALL GLGRID('N', 41, 82, 0, X, NPHI, NPIX, IERR)
      CALL ALMMAP(L, A0, 41, X, NPHI, T, IERR)
      CALL GLMSPC(1, 41, X, NPHI, L, 9, 0, T, T, T, 0, T, B0, 1, E0, I)

C     Without GLLEAD the values show it, whether the rest is filled
C     or empty.
      CALL GLLCDM(MAXL, 4, CL, IERR)
      CALL GLSKY(3, L, 2, CL, 1, A(1,1), A(1,2), A(1,3), IERR)
      CALL NOTED('GLLEAD')
      DO 10 I = L + 1, MAXL
        CL(I, 1) = 0
   10 CONTINUE
      CALL GLSKY(3, L, 4, CL, 1, A(1,1), A(1,2), A(1,3), IERR)
      CALL NOTED('GLLEAD')

      CALL GLSKY(1, L, 4, CL, 1, A(1,1), A(1,2), A(1,3), IERR)
      CALL NOTED(' ')

      CALL GLLEAD(MAXL + 1, MAXB, IERR)
      CALL GLSKY(3, L, 4, CL, 1, A(1,1), A(1,2), A(1,3), IERR)
      CALL NOTED(' ')
      CALL SAME(IERR, 3*NA, 1.0, A0, A, 'the same sky')
      CALL GLSPEC(3, L, A(1,1), A(1,2), A(1,3), 6, OUT, IERR)
      EE = (ABS(A(4,2))**2 + 2*ABS(A(5,2))**2 + 2*ABS(A(6,2))**2)/5
      CALL NEAR(IERR, OUT(2, 2)/EE, 1.0, 'EE')
      CALL NEAR(IERR, OUT(L + 1, 1), -7.0, 'the rest is untouched')
      CALL GLMSPC(1, 41, X, NPHI, L, 9, 0, T, T, T, 0, T, B, 1, E, I)
      CALL NEAR(I, B(2,1)/B0(2,1) + E(2,1)/E0(2,1), 2.0, 'bands')
      CALL NEAR(I, B(1, 2) + B(3, 1), -7.0, 'their columns')
      CALL GLWCL('cl.txt', ' ', L, 4, CL, IERR)
      CALL GLRCL('cl.txt', 0, ' ', L, 4, OUT, IERR)
      CALL NEAR(IERR, OUT(9, 4)/TIGHT(9, 4), 1.0, 'files')

      CALL GLLEAD(L, 1, IERR)
      CALL GLLCDM(L, 4, CL, IERR)
      CALL FAILS(IERR, 1, 'LDCL to 20')
      CALL GLMSPC(1, 41, X, NPHI, L, 9, 0, T, T, T, 0, T, B, 0, E, I)
      CALL FAILS(I, 1, 'LDBAND to 1')
      CALL GLLEAD(-1, 0, IERR)
      CALL FAILS(IERR, 1, 'ldcl')
      CALL GLLEAD(0, 0, IERR)
      END

      SUBROUTINE HPIX
      DIMENSION X(99), NPHI(99), T(48), R(48), D(48), TH(1), PH(1)
      COMPLEX A(6), G(6), C(6)
      DATA A /0, 0, (1.0, 0.0), 3*0/
C     The pixel is at cos(theta) = 11/12 and phi = pi/4.  It is the
C     first in RING, and the fourth in NESTED.
      PEAK = -SQRT(1.5/3.14159265*(1 - (11.0/12)**2)/2)
      CALL HPXGRD(2, 0, NX, X, NPHI, NPIX, IERR)
      CALL CHECK(NX .EQ. 7 .AND. NPIX .EQ. 48, 'sizes')
      CALL ALMMAP(2, A, NX, X, NPHI, R, IERR)
      CALL NEAR(IERR, R(1), PEAK, 'RING')
      CALL HPXGRD(2, 1, NX, X, NPHI, NPIX, IERR)
      CALL ALMMAP(2, A, NX, X, NPHI, T, IERR)
      CALL NEAR(IERR, T(4), PEAK, 'NESTED')
      CALL GLPIXA(NX, X, NPHI, 1, 4, TH, PH, IERR)
      CALL NEAR(IERR, COS(TH(1)) + PH(1), 11.0/12 + ATAN(1.0), 'pixel')
      CALL GLSPAI(2, NX, X, NPHI, 0, T, T, G, C, 9, IERR)
      CALL SAME(IERR, 6, -1.0, A, G, 'spin 0, by iteration')
      CALL HPXORD(1, 48, T, D, D, 1, 0, IERR)
      CALL SAME(IERR, 24, 1.0, R, T, 'reordered')
      CALL ALMMAP(2, A, NX - 1, X, NPHI, T, IERR)
      CALL FAILS(IERR, 1, 'HPXGRD')
      CALL HPXGRD(3, 1, NX, X, NPHI, NPIX, IERR)
      CALL FAILS(IERR, 1, 'power of 2')
      X(1) = 0.5
      X(2) = -0.5
      CALL ALMMAP(2, A, 2, X, NPHI, T, IERR)
      CALL FAILS(IERR, 1, 'from the north')
      END

      SUBROUTINE TYPES
      DIMENSION MASK(4), T(4), TAILS(4), X(2), NPHI(2)
      COMPLEX A(6)
      COMPLEX*16 DA(6)
      INTEGER*8 IWIDE
      DATA MASK /0, 1, 1, 0/, T /4*1.0/, A /6*1/, DA /6*1/, IWIDE /60/
      CALL RSALM(2, A, 600, IERR)
      CALL FAILS(IERR, 1, 'fwhm has the bits of an INTEGER')
      CALL DRSALM(2, DA, IWIDE, IERR)
      CALL FAILS(IERR, 1, '600.D0')
      CALL GLMISS(4, T, -99, N, IERR)
      CALL FAILS(IERR, 1, 'fill has the bits')
      CALL GLMASK(4, T, MASK, 0, N, IERR)
      CALL FAILS(IERR, 1, 'mask holds the bits of INTEGERs')
      CALL GLGRID('N', 2, 2, 0, X, NPHI, NPIX, IERR)
      CALL GLAPOD(2, X, NPHI, 2, 0.1, MASK, IERR)
      CALL FAILS(IERR, 1, 'mask holds the bits')
C     The tail of a Gaussian passes through such numbers.
      TAILS(1) = 0
      TAILS(2) = EXP(-100*T(1))
      TAILS(3) = 1
      TAILS(4) = TAILS(2)
      CALL GLMASK(4, T, TAILS, 0, N, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. N .EQ. 3, 'a true tail')
      END

      SUBROUTINE FILES
      DIMENSION X(99), NPHI(99), T(999), S(999), TH(3), P0(3)
      COMPLEX A(6), B(6)
      INTEGER*8 IFILE
      CHARACTER*8 UNIT
      INCLUDE 'glesp.inc'
      CALL SOME(2, 1, A)
      CALL GLGRID('N', 5, 10, 0, X, NPHI, NPIX, IERR)
      CALL ALMMAP(2, A, 5, X, NPHI, T, IERR)
      CALL GLWMAP('t.fit', 0, 'uK', 1, 5, X, NPHI, T, T, T, IERR)
      CALL GLRMAP('t.fit', 0, 1, 99, X, NPHI, 999, S, S, S, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. NPHI(6) .EQ. 0, 'capacities')
      CALL MAPALM(99, X, NPHI, S, 2, B, IERR)
      CALL SAME(IERR, 6, 1.0, A, B, 'unused rings')
      CALL GLRMAP('t.fit', 0, 1, 99, X, NPHI, 49, S, S, S, IERR)
      CALL FAILS(IERR, 1, 'npix is 49')

      CALL HPXGRD(2, 1, NX, X, NPHI, NPIX, IERR)
      CALL ALMMAP(2, A, NX, X, NPHI, T, IERR)
      CALL GLWMAP('h.fits', GLESP_COORDSYS_ECLIPTIC, 'uK', 1, NX, X,
     &            NPHI, T, T, T, IERR)
      CALL GLOPEN('h.fits', GLESP_CONTENT_MAPS, ' ', '1', 0, IFILE, I)
      CALL GLINFO(IFILE, NF, LMAX, N, IFRAME, UNIT, IERR)
      CALL CHECK(NF .EQ. 1 .AND. N .EQ. 48 .AND. UNIT .EQ. 'uK' .AND.
     &           IFRAME .EQ. GLESP_COORDSYS_ECLIPTIC, 'GLINFO')
      CALL GLFMAP(IFILE, 1, 99, 47, NX, X, NPHI, NPIX, S, S, S, IERR)
      CALL FAILS(IERR, 1, 'maxpix is 47')
      CALL GLFALM(IFILE, 1, 2, B, B, B, IERR)
      CALL FAILS(IERR, 1, 'not opened for coefficients')
      CALL GLFMAP(IFILE, 1, 99, 999, NX, X, NPHI, NPIX, S, S, S, IERR)
      CALL MAPALM(NX, X, NPHI, S, 2, B, IERR)
      CALL SAME(IERR, 6, 1.0, A, B, 'a HEALPix file')
      CALL GLSHUT(IFILE, IERR)
      CALL GLINFO(IFILE, NF, LMAX, N, IFRAME, UNIT, IERR)
      CALL FAILS(IERR, 1, 'ifile')

C     A CAR image whose pixels are not at longitude 0.
      DO 10 J = 1, 3
        TH(J) = (J - 0.5)*3.14159265/3
        P0(J) = 3.14159265/6
        NPHI(J) = 6
   10 CONTINUE
      CALL GLCOLA(3, TH, NPHI, 1, P0, 0, P0, X, NPIX, IERR)
      CALL ALMMAP(2, A, 3, X, NPHI, T, IERR)
      CALL GLWMAP('c.fits', 0, ' ', 1, 3, X, NPHI, T, T, T, IERR)
      CALL GLOPEN('c.fits', GLESP_CONTENT_MAPS, ' ', ' ', 0, IFILE, I)
      CALL GLFMAP(IFILE, 1, 99, 999, NX, X, NPHI, NPIX, S, S, S, IERR)
      CALL GLSHUT(IFILE, I)
      CALL MAPALM(NX, X, NPHI, S, 2, B, IERR)
      CALL SAME(IERR, 6, 1.0, A, B, 'a CAR file')
      END
