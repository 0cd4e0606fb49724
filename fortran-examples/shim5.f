C     HUMLIK with five arguments, on the real axis, where w is a
C     Gaussian and Dawson's integral.
      PROGRAM SHIM5
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION X(2), Y, K(2), L(2)
      DATA N, X, Y / 2, 1D0, -1D0, 0D0 /
      CALL HUMLIK(N, X, Y, K, L)
      IF (ABS(K(2) / 0.367879441171442D0 - 1) .GT. 1D-13) STOP 1
      IF (ABS(L(2) / 0.607157705841394D0 + 1) .GT. 1D-13) STOP 2
      END
