C     Stage 3: the line loop is swapped for the batched call.
      SUBROUTINE STAGE3(WN1, DNU, NB, TAU)
      IMPLICIT NONE
      INTEGER*4 MAXL, NL, NB
      PARAMETER (MAXL = 200000)
      REAL*8 CENTER(MAXL), S(MAXL), ALPHAL(MAXL), ALPHAD(MAXL)
      COMMON /LINES/ CENTER, S, ALPHAL, ALPHAD, NL
      REAL*8 WN1, DNU, TAU(NB)
      INTEGER*4 ISTAT
      CALL SIVF_ABSORPTION_ONCE(WN1, DNU, NB, 1D-6, 25D0, NL,
     &                          CENTER, S, ALPHAL, ALPHAD, TAU, ISTAT)
      IF (ISTAT .NE. 0) STOP 1
      END
