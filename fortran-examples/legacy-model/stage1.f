C     Stage 1: the routine as it was, with a point value for each bin.
      SUBROUTINE STAGE1(WN1, DNU, NB, TAU)
      IMPLICIT NONE
      INTEGER*4 MAXL, NL, NB
      PARAMETER (MAXL = 200000)
      REAL*8 CENTER(MAXL), S(MAXL), ALPHAL(MAXL), ALPHAD(MAXL)
      COMMON /LINES/ CENTER, S, ALPHAL, ALPHAD, NL
      REAL*8 WN1, DNU, TAU(NB)
      REAL*8 UNIT, X, Y, V
      REAL*8 VOIGT
      INTEGER I, J, JLO, JHI
      DO 10 J = 1, NB
        TAU(J) = 0
   10 CONTINUE
      DO 30 I = 1, NL
        UNIT = SQRT(LOG(2D0)) / ALPHAD(I)
        Y = ALPHAL(I) * UNIT
        JLO = MAX(1, NINT((CENTER(I) - 25 - WN1) / DNU) + 1)
        JHI = MIN(INT(NB), NINT((CENTER(I) + 25 - WN1) / DNU) + 1)
        DO 20 J = JLO, JHI
          X = (WN1 + DBLE(J - 1) * DNU - CENTER(I)) * UNIT
          V = VOIGT(X, Y)
          TAU(J) = TAU(J) + S(I) * UNIT / SQRT(ACOS(-1D0)) * V
   20   CONTINUE
   30 CONTINUE
      END
