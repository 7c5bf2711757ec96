C     Reads a HEALPix map of T, Q and U and a mask, and prints the
C     spectra, corrected for the mask.  The arrays are sized once, for
C     the largest job, and each run uses a part of them.
C
C     Input:  the map's name, the mask's name, then LMAX, the width of
C     a bin, and the width of the mask's taper in degrees.
      PROGRAM SPECTR
      PARAMETER (MAXNS = 512, MAXPIX = 12*MAXNS**2, MAXNX = 4*MAXNS)
      PARAMETER (MAXBIN = 200)
      COMMON /GRID/ NX, NPIX, X(MAXNX), NPHI(MAXNX)
      COMMON /MAPS/ T(MAXPIX), Q(MAXPIX), U(MAXPIX), W(MAXPIX)
      DIMENSION BANDS(MAXBIN, 6), SIGMA(MAXBIN, 6)
      CHARACTER*200 FMAP, FMASK
      INCLUDE 'glesp.inc'

      READ (*, '(A)') FMAP, FMASK
      READ (*, *) LMAX, IWIDTH, TAPER
      CALL GLLEAD(0, MAXBIN, IERR)
      CALL CHECK(IERR)

      CALL LOAD(FMASK, GLESP_CONTENT_MASK, 1, W, W, W)
      NMASK = NPIX
      CALL LOAD(FMAP, GLESP_CONTENT_MAPS, 3, T, Q, U)
      IF (NPIX .NE. NMASK) STOP 'The mask has another NSIDE.'

      RADIUS = TAPER*ATAN(1.0)/45.0
      CALL GLAPOD(NX, X, NPHI, GLESP_APODIZE_C2, RADIUS, W, IERR)
      CALL CHECK(IERR)
      CALL GLRMUL(NX, X, NPHI, 1, T, 1, W, 0, (0.0, 0.0), IERR)
      CALL CHECK(IERR)
      CALL GLMSPC(3, NX, X, NPHI, LMAX, IWIDTH, 0, T, Q, U, 1, W,
     &            BANDS, 1, SIGMA, IERR)
      CALL CHECK(IERR)

C     The centre of each bin, TT and its error, EE and BB.
      DO 10 I = 1, (LMAX - 1)/IWIDTH
        WRITE (*, '(F7.1, 1P, 4E13.5)') 1.5 + (I - 0.5)*IWIDTH,
     &    BANDS(I, 1), SIGMA(I, 1), BANDS(I, 2), BANDS(I, 3)
   10 CONTINUE
      END

C     Reads NF fields of a file, and leaves their grid in /GRID/.
      SUBROUTINE LOAD(FILE, ICONT, NF, A, B, C)
      PARAMETER (MAXNS = 512, MAXPIX = 12*MAXNS**2, MAXNX = 4*MAXNS)
      COMMON /GRID/ NX, NPIX, X(MAXNX), NPHI(MAXNX)
      CHARACTER*(*) FILE
      DIMENSION A(MAXPIX), B(MAXPIX), C(MAXPIX)
      INTEGER*8 IFILE
      CALL GLOPEN(FILE, ICONT, ' ', ' ', 0, IFILE, IERR)
      CALL CHECK(IERR)
      CALL GLFMAP(IFILE, NF, MAXNX, MAXPIX, NX, X, NPHI, NPIX, A, B, C,
     &            IERR)
      CALL CHECK(IERR)
      CALL GLSHUT(IFILE, IERR)
      END

C     Shows what the last call assumed, and stops if it failed.
      SUBROUTINE CHECK(IERR)
      CHARACTER*400 TEXT
      CALL GLNOTE(1, TEXT, N)
      DO 10 I = 1, N
        CALL GLNOTE(I, TEXT, N)
        WRITE (0, '(A)') TEXT
   10 CONTINUE
      IF (IERR .EQ. 0) RETURN
      CALL GLMSG(TEXT)
      WRITE (0, '(A)') TEXT
      STOP 1
      END
