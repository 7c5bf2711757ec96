C     A program that never looks at IERR.
      PROGRAM CARELS
      DOUBLE PRECISION BT(9), BP(9)
      COMPLEX A(6)
      DATA A /6*1/
      CALL DGLBEAM(8, 0.01D0, BT, BP, IERR)
      WRITE (*, '(A)') 'before'
      CALL RSALM(2, A, -1.0, IERR)
      WRITE (*, '(A)') 'after'
      END
