C     The shims with the kinds of their originals, which follow the
C     compiler's options, on three million points.
      PROGRAM SHIMS
      IMPLICIT NONE
      INTEGER N, I
      PARAMETER (N = 3000000)
      REAL X(N), K(N)
      DOUBLE PRECISION XD, YD, U, V, WR, WI
      LOGICAL FLAG
      SAVE X, K
      DO 10 I = 1, N
        X(I) = REAL(I - 1) / REAL(N)
   10 CONTINUE
      CALL HUMLIK(N, X, 0.5, K)
      IF (ABS(K(1) / (EXP(0.25) * ERFC(0.5)) - 1) .GT. 2E-6) STOP 1
      CALL HUMLIK(N, X, 0.0, K)
      IF (ABS(K(N) / EXP(-X(N)**2) - 1) .GT. 2E-6) STOP 2
      XD = 0
      YD = -1
      CALL WOFZ(XD, YD, U, V, FLAG)
      CALL CPF(XD, YD, WR, WI)
      IF (FLAG .OR. ABS(U / 5.00898008076228D0 - 1) .GT. 1D-13) STOP 3
      IF (ABS(WR / U - 1) + ABS(V) + ABS(WI) .GT. 1D-13) STOP 4
      END
