C     The model's loop with physics of its own: lines that end at whole
C     wavenumbers, a chi factor, line mixing, and Van Vleck and Huber's
C     shape at 296 K. Its mixing coefficients are made up.
      SUBROUTINE OWN(WN1, DNU, NB, TAU)
      IMPLICIT NONE
      INTEGER*4 MAXL, NL, NB
      PARAMETER (MAXL = 200000)
      REAL*8 CENTER(MAXL), S(MAXL), ALPHAL(MAXL), ALPHAD(MAXL)
      COMMON /LINES/ CENTER, S, ALPHAL, ALPHAD, NL
      REAL*8 WN1, DNU, TAU(NB)
      REAL*8 WN, D, UNIT, CHI, RADTRM, YMIX
      COMPLEX*16 W, CVOIGT
      INTEGER I, J, JLO, JHI
      DO 10 J = 1, NB
        TAU(J) = 0
   10 CONTINUE
      DO 30 I = 1, NL
        UNIT = SQRT(LOG(2D0)) / ALPHAD(I)
        JLO = MAX(1, CEILING((AINT(CENTER(I)) - 20 - WN1) / DNU) + 1)
        JHI = FLOOR((AINT(CENTER(I)) + 21 - WN1) / DNU) + 1
        DO 20 J = JLO, MIN(INT(NB), JHI)
          WN = WN1 + DBLE(J - 1) * DNU
          D = WN - CENTER(I)
          CHI = EXP(-0.08D0 * MAX(ABS(D) - 3, 0D0))
          W = CVOIGT(D * UNIT, ALPHAL(I) * UNIT)
          TAU(J) = TAU(J) + S(I) * UNIT / SQRT(ACOS(-1D0)) * CHI
     &      * (DBLE(W) + YMIX(CENTER(I)) * AIMAG(W))
     &      * RADTRM(WN) / RADTRM(CENTER(I))
   20   CONTINUE
   30 CONTINUE
      END

      REAL*8 FUNCTION RADTRM(WN)
      IMPLICIT NONE
      REAL*8 WN
      RADTRM = WN * TANH(1.438776877D0 * WN / (2 * 296))
      END

      REAL*8 FUNCTION YMIX(WN)
      IMPLICIT NONE
      REAL*8 WN
      YMIX = 1D-6 * (961 - WN)
      END
