C     A band model with a two-stream solver of its own, and haze: the
C     share of sunlight that the Earth reflects. It takes its gas optics
C     from libsivf as bin means, as terms, and on a fine grid.
C     Usage: band_model FILE FIRST_WAVENUMBER
      PROGRAM BANDS
      IMPLICIT NONE
      INTEGER*4 NCELL, NBAND
      PARAMETER (NCELL = 20, NBAND = 30)
      CHARACTER*500 FILE, WORD
      INTEGER*4 LINES, IPATH, IAIR, ISTAT, MOLS(2), IWIDTH, NBINS, J
      REAL*8 FIRST, WIDTH, WIDTHS(2), TIMES(4), WORST(2)
      REAL*8 MEANS(NBAND), TERMS(NBAND), FINE(NBAND)
      DATA MOLS /2, 6/, WIDTHS /1D0, 15D0/

      CALL GETARG(1, FILE)
      CALL GETARG(2, WORD)
      READ (WORD, *) FIRST
      CALL SIVF_LINES_READ(FILE, LINES, ISTAT)
      CALL CHECK(ISTAT)
      CALL SIVF_ATMOSPHERE_AFGL(6, 2, MOLS, IAIR, ISTAT)
      CALL CHECK(ISTAT)
      CALL SIVF_PATH_NEW(IPATH, ISTAT)
      CALL CHECK(ISTAT)
C     The cells run from the top down, and are 1 km thick.
      CALL SIVF_PATH_ADD_RAY(IPATH, IAIR, DBLE(NCELL), 0D0, 0D0, ISTAT)
      CALL CHECK(ISTAT)

      WRITE (*, '(A)') '  bins    bin means: error      ms'//
     &    '    terms: error      ms    fine grid: ms'
      DO 20 IWIDTH = 1, 2
        WIDTH = WIDTHS(IWIDTH)
        NBINS = NINT(NBAND/WIDTH)
        CALL CPU_TIME(TIMES(1))
        CALL BYGRID(LINES, IPATH, FIRST, WIDTH, NBINS, 1, MEANS)
        CALL CPU_TIME(TIMES(2))
        CALL BYTERM(LINES, IPATH, FIRST, WIDTH, NBINS, TERMS)
        CALL CPU_TIME(TIMES(3))
        CALL BYGRID(LINES, IPATH, FIRST, WIDTH, NBINS, NINT(500*WIDTH),
     &      FINE)
        CALL CPU_TIME(TIMES(4))
        WORST(1) = 0
        WORST(2) = 0
        DO 10 J = 1, NBINS
          WORST(1) = MAX(WORST(1), ABS(MEANS(J)/FINE(J) - 1))
          WORST(2) = MAX(WORST(2), ABS(TERMS(J)/FINE(J) - 1))
   10   CONTINUE
        WRITE (*, '(F6.0, ES20.1, F8.1, ES16.1, F8.1, F17.1)') WIDTH,
     &      (WORST(J), 1D3*(TIMES(J + 1) - TIMES(J)), J = 1, 2),
     &      1D3*(TIMES(4) - TIMES(3))
   20 CONTINUE
      CALL SIVF_PATH_FREE(IPATH)
      CALL SIVF_ATMOSPHERE_FREE(IAIR)
      CALL SIVF_LINES_FREE(LINES)
      END

C     One call of the solver for each term of a bin.
      SUBROUTINE BYTERM(LINES, IPATH, FIRST, WIDTH, NBINS, OUT)
      IMPLICIT NONE
      INTEGER*4 NCELL, MOST
      PARAMETER (NCELL = 20, MOST = 200)
      INTEGER*4 LINES, IPATH, NBINS, IPLAN, ITERMS, ISTAT, J, K, N
      REAL*8 FIRST, WIDTH, OUT(NBINS), ALBEDO
      REAL*8 WEIGHT(MOST), V(MOST), DEPTH(NCELL, MOST)

      CALL SIVF_PLAN_NEW(FIRST + WIDTH/2, WIDTH, NBINS, IPLAN, ISTAT)
      CALL CHECK(ISTAT)
      CALL SIVF_TERMS_NEW(IPLAN, LINES, IPATH, 1D-3, ITERMS, ISTAT)
      CALL CHECK(ISTAT)
      DO 20 J = 1, NBINS
        CALL SIVF_TERMS_COUNT(ITERMS, J, N, ISTAT)
        CALL CHECK(ISTAT)
        IF (N .GT. MOST) STOP 2
        CALL SIVF_TERMS_GET(ITERMS, J, WEIGHT, V, DEPTH, ISTAT)
        CALL CHECK(ISTAT)
        OUT(J) = 0
        DO 10 K = 1, N
          OUT(J) = OUT(J) + WEIGHT(K)*ALBEDO(DEPTH(1, K), 1)
   10   CONTINUE
   20 CONTINUE
      CALL SIVF_TERMS_FREE(ITERMS)
      CALL SIVF_PLAN_FREE(IPLAN)
      END

C     One call for each of NPART parts of a bin: on its mean depths if
C     there is one part, and else on the depths at their middles.
      SUBROUTINE BYGRID(LINES, IPATH, FIRST, WIDTH, NBINS, NPART, OUT)
      IMPLICIT NONE
      INTEGER*4 NCELL, MOST
      PARAMETER (NCELL = 20, MOST = 15000)
      INTEGER*4 LINES, IPATH, NBINS, NPART, IPLAN, ISTAT, J, K, N
      REAL*8 FIRST, WIDTH, OUT(NBINS), ALBEDO, STEP, DEPTH(MOST*NCELL)
      SAVE DEPTH

      N = NBINS*NPART
      STEP = WIDTH/NPART
      CALL SIVF_PLAN_NEW(FIRST + STEP/2, STEP, N, IPLAN, ISTAT)
      CALL CHECK(ISTAT)
      CALL SIVF_PLAN_SET_SAMPLING(IPLAN, MIN(NPART - 1, 1), ISTAT)
      CALL CHECK(ISTAT)
      CALL SIVF_OPTICAL_DEPTHS(IPLAN, LINES, IPATH, DEPTH, ISTAT)
      CALL CHECK(ISTAT)
      DO 20 J = 1, NBINS
        OUT(J) = 0
        DO 10 K = 1, NPART
          OUT(J) = OUT(J) + ALBEDO(DEPTH((J - 1)*NPART + K), N)/NPART
   10   CONTINUE
   20 CONTINUE
      CALL SIVF_PLAN_FREE(IPLAN)
      END

C     The model's own solver: two streams at a cosine of 1/SQRT(3), with
C     the layers added from the ground up. Haze fills the lowest three.
      REAL*8 FUNCTION ALBEDO(DEPTH, STRIDE)
      IMPLICIT NONE
      INTEGER*4 NCELL, STRIDE, L
      REAL*8 HAZE, OMEGA, ASYM, GROUND
      PARAMETER (NCELL = 20, HAZE = 0.1D0, OMEGA = 0.95D0)
      PARAMETER (ASYM = 0.7D0, GROUND = 0.2D0)
      REAL*8 DEPTH(STRIDE, NCELL), TAU, W, LOSS, BACK, RATE, RINF, E
      REAL*8 REFL, TRAN

      ALBEDO = GROUND
      DO 10 L = NCELL, 1, -1
        TAU = DEPTH(1, L)
        W = 0
        IF (L .GT. NCELL - 3) THEN
          TAU = TAU + HAZE
          W = OMEGA*HAZE/TAU
        END IF
        LOSS = SQRT(3D0)*(1 - W*(1 + ASYM)/2)
        BACK = SQRT(3D0)*W*(1 - ASYM)/2
        RATE = SQRT(LOSS**2 - BACK**2)
        RINF = BACK/(LOSS + RATE)
        E = EXP(-MIN(RATE*TAU, 50D0))
        REFL = RINF*(1 - E**2)/(1 - (RINF*E)**2)
        TRAN = E*(1 - RINF**2)/(1 - (RINF*E)**2)
        ALBEDO = REFL + TRAN**2*ALBEDO/(1 - REFL*ALBEDO)
   10 CONTINUE
      END

      SUBROUTINE CHECK(ISTAT)
      IMPLICIT NONE
      INTEGER*4 ISTAT
      CHARACTER*300 TEXT
      IF (ISTAT .EQ. 0) RETURN
      CALL SIVF_LAST_ERROR(TEXT, LEN(TEXT))
      WRITE (*, '(A)') TEXT
      STOP 1
      END
