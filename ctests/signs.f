C     Every subroutine that relates E and B to Q and U, or to a theory,
C     follows GLESP_EB_SIGN.  camb.dat has TE = 1 in CAMB's layout.
      PROGRAM SIGNS
      INCLUDE 'glesp.inc'
      INTEGER L, NX, NP, NA, NH
      PARAMETER (L = 6, NX = 13, NP = NX*26, NA = 28, NH = 192)
      INTEGER NPHI(NX), IPIX(NP), MS(L + 1), IR(NX), IEDGE(2)
      INTEGER IERR, I, K, M, N, ENV
      INTEGER*8 EST
      REAL X(NX), TH(NP), PH(NP), W(NP), REF(NP, 3), P(NP, 3), H(NH, 3)
      REAL CL(0:L, 6), C(0:L, 6), D(0:L), BANDS(6), S, TE, RES
      COMPLEX A(NA, 3), B(NA, 3), ADJ(NA, 3), ZERO(NA), PACK(NA, 3)
      COMPLEX G(NX*(L + 1), 3)
      CHARACTER*20 TEXT
      DATA CL /7*1.0, 7*1.0, 7*0.5, 7*0.9, 14*0.0/, IEDGE /2, 7/
      DATA ZERO /NA*(0.0, 0.0)/, W /NP*1.0/

      CALL GETENV('GLESP_EB_SIGN', TEXT)
      S = 1
      IF (TEXT .EQ. 'appendix') S = -1
      ENV = GLESP_CONVENTION_ENVIRONMENT
      CALL DGLGRID('N', NX, 26, 0, X, NPHI, N, IERR)
      CALL DGLSKY(3, L, 6, CL, 1, A, A(1, 2), A(1, 3), IERR)
C     The reference names its convention, so the setting is not read.
      CALL DGLTOMP(3, 1, L, A, A(1, 2), A(1, 3), NX, X, NPHI, REF,
     &             REF(1, 2), REF(1, 3), NINT((1 - S)/2), 0.0, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. ABS(REF(1, 2)) .GT. 0.01, 'sky')
      DO 10 I = 1, NP
        IPIX(I) = I
   10 CONTINUE
      CALL DGLPIXA(NX, X, NPHI, NP, IPIX, TH, PH, IERR)

C     From the same coefficients to the same Q and U.
      CALL DPOLMAP(L, A, A(1, 2), A(1, 3), NX, X, NPHI,
     &             P, P(1, 2), P(1, 3), IERR)
      CALL EQUAL(IERR, 3*NP, P, REF, 'POLMAP')
      CALL DGLTOMP(3, 1, L, A, A(1, 2), A(1, 3), NX, X, NPHI,
     &             P, P(1, 2), P(1, 3), ENV, 0.0, IERR)
      CALL EQUAL(IERR, 3*NP, P, REF, 'GLTOMP')
      CALL DGLEVAL(3, L, A, A(1, 2), A(1, 3), NP, TH, PH, 1E-13,
     &             P, P(1, 2), P(1, 3), IERR)
      CALL EQUAL(IERR, 3*NP, P, REF, 'GLEVAL')
      CALL DGLLENS(3, L, A, A(1, 2), A(1, 3), ZERO, 1E-13, NX, X, NPHI,
     &             P, P(1, 2), P(1, 3), IERR)
      CALL EQUAL(IERR, 3*NP, P, REF, 'GLLENS')
      CALL DGLSPMP(L, NX, X, NPHI, 2, A(1, 2), A(1, 3),
     &             P(1, 2), P(1, 3), IERR)
      CALL EQUAL(IERR, 2*NP, P(1, 2), REF(1, 2), 'GLSPMP')

C     And back.
      CALL DPOLALM(NX, X, NPHI, REF, REF(1, 2), REF(1, 3), L,
     &             B, B(1, 2), B(1, 3), IERR)
      CALL SAME(IERR, 3*NA, 1.0, A, B, 'POLALM')
      CALL DGLTOAL(3, 1, NX, X, NPHI, REF, REF(1, 2), REF(1, 3), L, B,
     &             B(1, 2), B(1, 3), ENV, 0.0, -1, 0.0, N, RES, IERR)
      CALL SAME(IERR, 3*NA, 1.0, A, B, 'GLTOAL')
      CALL DGLSPAL(L, NX, X, NPHI, 2, REF(1, 2), REF(1, 3),
     &             B(1, 2), B(1, 3), IERR)
      CALL SAME(IERR, 3*NA, 1.0, A, B, 'GLSPAL')
      CALL DGLSPAI(L, NX, X, NPHI, 2, REF(1, 2), REF(1, 3),
     &             P(1, 2), P(1, 3), 0, IERR)
      CALL EQUAL(IERR, 2*NA, P(1, 2), A(1, 2), 'GLSPAI')
      CALL DHPXMAP(3, 1, L, A, A(1, 2), A(1, 3), 4, 0,
     &             H, H(1, 2), H(1, 3), ENV, IERR)
      CALL DGLEVAL(3, L, A, A(1, 2), A(1, 3), 1, ACOS(1 - 1/48.0),
     &             ATAN(1.0), 1E-13, P, P(2, 1), P(3, 1), IERR)
      CALL NEAR(IERR, H(1, 2), P(2, 1), 'HPXMAP')
      CALL DHPXALM(3, 1, 4, 0, H, H(1, 2), H(1, 3), L,
     &             B, B(1, 2), B(1, 3), ENV, -1, N, RES, IERR)
      CALL SAME(IERR, 3*NA, 1.0, A, B, 'HPXALM')

C     The transposes.  That of a sky has a positive product with it.
      CALL DGLADJ(3, L, NX, X, NPHI, REF, REF(1, 2), REF(1, 3),
     &            ADJ, ADJ(1, 2), ADJ(1, 3), IERR)
      TE = 0
      DO 20 I = 1, NA
        TE = TE + REAL(A(I, 2) * CONJG(ADJ(I, 2)))
   20 CONTINUE
      CALL CHECK(IERR .EQ. 0 .AND. TE .GT. 1, 'GLADJ')
      CALL DGLEVAD(3, NP, REF, REF(1, 2), REF(1, 3), TH, PH, 1E-13, L,
     &             B, B(1, 2), B(1, 3), IERR)
      CALL EQUAL(IERR, 6*NA, B, ADJ, 'GLEVAD')
      CALL DGLSPAJ(L, NX, X, NPHI, 2, REF(1, 2), REF(1, 3),
     &             B(1, 2), B(1, 3), IERR)
      CALL EQUAL(IERR, 4*NA, B(1, 2), ADJ(1, 2), 'GLSPAJ')

C     The stages and the parts, which hold coefficients m after m.
      DO 30 I = 1, NX
        IR(I) = I - 1
   30 CONTINUE
      DO 40 M = 0, L
        MS(M + 1) = M
   40 CONTINUE
      DO 50 K = 1, 3
        CALL DGLCOPY(L, 0, A(1, K), L, 1, PACK(1, K), IERR)
   50 CONTINUE
      CALL DGLPSKY(3, L, NX, X, NPHI, L + 1, MS, CL, L + 1, 6, 1,
     &             B, B(1, 2), B(1, 3), NA, IERR)
      CALL SAME(IERR, 3*NA, 1.0, PACK, B, 'GLPSKY')
      CALL DGLSAMO(3, L, NX, X, NPHI, L + 1, MS, NX, IR, PACK,
     &             PACK(1, 2), PACK(1, 3), NA, G, G(1, 2), G(1, 3),
     &             IERR)
      CALL DGLSMOP(3, L, NX, X, NPHI, NX, IR, G, G(1, 2), G(1, 3),
     &             P, P(1, 2), P(1, 3), NP, IERR)
      CALL EQUAL(IERR, 3*NP, P, REF, 'GLSAMO and GLSMOP')
      CALL DGLSPMO(3, L, NX, X, NPHI, NX, IR, REF, REF(1, 2), REF(1, 3),
     &             NP, G, G(1, 2), G(1, 3), IERR)
      CALL DGLSMOA(3, L, NX, X, NPHI, L + 1, MS, NX, IR, G, G(1, 2),
     &             G(1, 3), B, B(1, 2), B(1, 3), NA, IERR)
      CALL SAME(IERR, 3*NA, 2.0, PACK, B, 'GLSPMO and GLSMOA')

C     TE comes back with the sign that it was given.
      CALL DGLSPEC(3, L, A, A(1, 2), A(1, 3), 6, C, IERR)
      TE = (C(2, 4) + C(3, 4) + C(4, 4) + C(5, 4) + C(6, 4)) / 5
      CALL CHECK(IERR .EQ. 0 .AND. TE .GT. 0.3, 'GLSPEC')
      CALL DGLXSPC(L, A, A(1, 2), D, P, IERR)
      CALL EQUAL(IERR, L + 1, D, C(0, 4), 'GLXSPC')
      CALL DGLPSPC(3, L, NX, X, NPHI, L + 1, MS, PACK, PACK(1, 2),
     &             PACK(1, 3), NA, P, L + 1, 6, IERR)
      CALL EQUAL(IERR, 6*(L + 1), P, C, 'GLPSPC')
      CALL DGLMSPC(3, NX, X, NPHI, L, 5, 0, REF, REF(1, 2), REF(1, 3),
     &             0, W, BANDS, 0, P, IERR)
      CALL NEAR(IERR, BANDS(4), TE, 'GLMSPC')
      CALL DGLENEW(NX, X, NPHI, L, IEDGE, 2, W, 0, W, 0, D, 0, D,
     &             0, D, 0, D, 0, 0, CL, 0, 0, 0, -1, EST, IERR)
      CALL DGLESTM(3, EST, REF, REF(1, 2), REF(1, 3), BANDS, 0, P, IERR)
      CALL NEAR(IERR, BANDS(4), TE, 'GLENEW and GLESTM')
      CALL DGLESTX(3, EST, REF, REF(1, 2), REF(1, 3),
     &             REF, REF(1, 2), REF(1, 3), BANDS, 0, P, IERR)
      CALL NEAR(IERR, BANDS(4), TE, 'GLESTX')
      CALL DGLEEXP(EST, C, L + 1, 6, BANDS, IERR)
      CALL NEAR(IERR, BANDS(4), TE, 'GLEEXP')
      CALL DGLEDEC(EST, C, L + 1, 6, BANDS, IERR)
      CALL NEAR(IERR, BANDS(4), TE, 'GLEDEC')
      CALL DGLEEND(EST, IERR)

C     A theory's TE is that of the program's E.  Its own files are too.
      CALL DGLLCDM(L, 4, C, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. S*C(2, 4) .GT. 0, 'GLLCDM')
      CALL DGLUNLE(L, 4, C, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. S*C(2, 4) .GT. 0, 'GLUNLE')
      CALL DGLRCL('camb.dat', 0, ' ', 2, 4, P, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. S*P(12, 1) .GT. 0, 'GLRCL')
      CALL DGLXCL('camb.dat', ' ', ' ', 0, 0.0, P, 3, 4, IERR)
      CALL CHECK(IERR .EQ. 0 .AND. S*P(12, 1) .GT. 0, 'GLXCL')
      CALL DGLOPEN('camb.dat', GLESP_CONTENT_SPECTRA, ' ', ' ', 0,
     &             EST, IERR)
      CALL DGLFCL(EST, 2, 4, C, IERR)
      CALL EQUAL(IERR, 12, C, P, 'GLOPEN and GLFCL')
      CALL DGLSHUT(EST, IERR)
      CALL DGLWCL('own.txt', ' ', L, 6, CL, IERR)
      CALL DGLRCL('own.txt', 0, ' ', L, 6, C, IERR)
      CALL EQUAL(IERR, 6*(L + 1), C, CL, 'GLWCL and GLRCL')
      WRITE (*, '(A)') 'ok'
      END

C     Also spoils the result, so that the next check cannot pass on it.
      SUBROUTINE EQUAL(IERR, N, FOUND, EXPECT, WHAT)
      INTEGER IERR, N, I
      REAL FOUND(N), EXPECT(N)
      CHARACTER*(*) WHAT
      DO 10 I = 1, N
        CALL CHECK(IERR .EQ. 0, WHAT)
        CALL CHECK(ABS(FOUND(I) - EXPECT(I)) .LT. 1E-9, WHAT)
        FOUND(I) = 0
   10 CONTINUE
      END
