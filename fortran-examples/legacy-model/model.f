C     A small line-by-line model in the old style. It first has its own
C     numbers reproduced, and then finds the mean optical depth of a
C     band of CO2 with each of three versions of its absorption routine.
C     The argument is a HITRAN file.
      PROGRAM MODEL
      IMPLICIT NONE
      INTEGER*4 MAXL, NL
      PARAMETER (MAXL = 200000)
      REAL*8 CENTER(MAXL), S(MAXL), ALPHAL(MAXL), ALPHAD(MAXL), EXACT
      COMMON /LINES/ CENTER, S, ALPHAL, ALPHAD, NL
      EXTERNAL STAGE1, STAGE2, STAGE3
      CALL RDLINE
      CALL COMPAR
      PRINT '(A32,A9,2A12)', ' ', 'step', 'band error', 'ms'
      EXACT = 0
      CALL RUN('1 as it was', STAGE1, 1D-3, EXACT)
      CALL RUN('1 as it was', STAGE1, 0.1D0, EXACT)
      CALL RUN('2 bin mean for the Voigt call', STAGE2, 0.1D0, EXACT)
      CALL RUN('3 one call for the line loop', STAGE3, 0.1D0, EXACT)
      END

C     Lines at 296 K and 0.06 atm, for 1e21 molecules/cm2.
      SUBROUTINE RDLINE
      IMPLICIT NONE
      INTEGER*4 MAXL, NL
      PARAMETER (MAXL = 200000)
      REAL*8 CENTER(MAXL), S(MAXL), ALPHAL(MAXL), ALPHAD(MAXL)
      COMMON /LINES/ CENTER, S, ALPHAL, ALPHAD, NL
      REAL*8 WN, STR, AIR
      CHARACTER*4096 FILE
      CALL GETARG(1, FILE)
      OPEN (10, FILE = FILE, STATUS = 'OLD')
      DO 10 NL = 0, MAXL - 1
        READ (10, '(3X,F12.6,E10.3,10X,F5.4)', END = 20) WN, STR, AIR
        CENTER(NL + 1) = WN
        S(NL + 1) = STR * 1D21
        ALPHAL(NL + 1) = AIR * 0.06D0
        ALPHAD(NL + 1) = 3.5812D-7 * WN * SQRT(296 / 43.99D0)
   10 CONTINUE
   20 CLOSE (10)
      END

C     The model's loop with all its physics, beside one call.
      SUBROUTINE COMPAR
      IMPLICIT NONE
      INTEGER*4 NB
      PARAMETER (NB = 20000)
      REAL*8 SLOW(NB), FAST(NB), T0, T1, T2
      SAVE SLOW, FAST
      CALL CPU_TIME(T0)
      CALL OWN(900.0025D0, 0.005D0, NB, SLOW)
      CALL CPU_TIME(T1)
      CALL SAME(900.0025D0, 0.005D0, NB, FAST)
      CALL CPU_TIME(T2)
      PRINT '(A32,A9,2A12)', ' ', 'loop ms', 'worst error', 'call ms'
      PRINT '(A32,F9.1,ES12.2,F12.3,/)',
     &      '0 own physics, in one call      ', 1D3 * (T1 - T0),
     &      MAXVAL(ABS(FAST / SLOW - 1)), 1D3 * (T2 - T1)
      END

C     The first run, on the fine grid, sets EXACT.
      SUBROUTINE RUN(NAME, ABSORB, DNU, EXACT)
      IMPLICIT NONE
      CHARACTER*(*) NAME
      EXTERNAL ABSORB
      REAL*8 DNU, EXACT
      INTEGER*4 NB, J
      REAL*8 TAU(100000), MEAN, T0, T1
      CHARACTER*32 LABEL
      SAVE TAU
      NB = NINT(100 / DNU, 4)
      CALL CPU_TIME(T0)
      CALL ABSORB(900 + DNU / 2, DNU, NB, TAU)
      CALL CPU_TIME(T1)
      MEAN = 0
      DO 10 J = 1, NB
        MEAN = MEAN + TAU(J) / NB
   10 CONTINUE
      IF (EXACT .LE. 0) EXACT = MEAN
      LABEL = NAME
      PRINT '(A,F9.3,ES12.2,F12.3)', LABEL, DNU, MEAN / EXACT - 1,
     &      1D3 * (T1 - T0)
      END
