C     The Faddeeva function U + iV = w(XI + iYI) in the whole plane,
C     with the signature of Poppe and Wijers's WOFZ, from libsivf.
C     FLAG is true, and U and V are 0, for a NaN, or where w overflows
C     or its phase is lost to rounding.
      SUBROUTINE WOFZ(XI, YI, U, V, FLAG)
      IMPLICIT NONE
      DOUBLE PRECISION XI, YI, U, V
      LOGICAL FLAG
      REAL*8 X, Y, RE, IM, POWER, PHASE
      INTEGER*4 ISTAT
      EXTERNAL SIVF_FADDEEVA
      X = REAL(XI, 8)
      Y = REAL(YI, 8)
      U = 0
      V = 0
      CALL SIVF_FADDEEVA(X, ABS(Y), RE, IM, ISTAT)
      FLAG = ISTAT .NE. 0
      IF (FLAG) RETURN
      IF (Y .LT. 0) THEN
C       w(z) = 2 exp(-z*z) - w(-z). The first term is left out where it
C       underflows; the tests are in an order that cannot overflow.
        RE = -RE
        IF (ABS(X) - 28 .LT. -Y .OR. ABS(X) .LE. -Y) THEN
          FLAG = -Y .GT. 1E100_8
          IF (FLAG) RETURN
          POWER = (Y - X) * (Y + X)
          IF (POWER .GT. -745) THEN
            PHASE = 2 * X * Y
            FLAG = POWER .GT. 709 .OR. ABS(PHASE) .GT. 1E15_8
            IF (FLAG) RETURN
            RE = RE + 2 * EXP(POWER) * COS(PHASE)
            IM = IM - 2 * EXP(POWER) * SIN(PHASE)
          END IF
        END IF
      END IF
      U = RE
      V = IM
      END
