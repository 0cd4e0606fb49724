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
C     From mpmath's integral of the profile's correlation function.
      CALL PCQSDHC(100D0, 1D0, 0.5D0, 0.06D0, 0.1D0, 0.02D0, 0.2D0, 0D0,
     &             101D0, WR, WI)
      IF (ABS(WR / 0.2115230164044D0 - 1) .GT. 1D-11) STOP 5
      IF (ABS(WI / 0.1747747880497D0 - 1) .GT. 1D-11) STOP 6
      END
