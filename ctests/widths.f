C     Makes its own rings, as a program that reads them from a table
C     does, and prints what a transform says of them.
      PROGRAM WIDTHS
      INTEGER NPHI(3), IERR, J
      REAL X(3), T(54)
      COMPLEX A(1)
      CHARACTER*300 TEXT
      DO 10 J = 1, 3
        X(J) = (J - 2)*SQRT(0.6)
        NPHI(J) = 18
   10 CONTINUE
      A(1) = SQRT(16*ATAN(1.0))
      IERR = 0
      CALL ALMMAP(0, A, 3, X, NPHI, T, IERR)
      CALL GLMSG(TEXT)
      IF (IERR .EQ. 0) WRITE (*, '(2F6.3)') T(1), T(54)
      IF (IERR .NE. 0) WRITE (*, '(I1, 1X, A)') IERR, TEXT
      END
