C     The complex probability function WR + iWI = w(X + iY), with the
C     signature of Humlicek's CPF in double precision, from libsivf.
C     A NaN gives NaN. Far below the real axis w overflows; WOFZ has a
C     flag for that.
      SUBROUTINE CPF(X, Y, WR, WI)
      IMPLICIT NONE
      DOUBLE PRECISION X, Y, WR, WI
      REAL*8 X8, Y8, RE, IM, SCALE, VOIGT_K
      INTEGER*4 ISTAT
      EXTERNAL SIVF_FADDEEVA, VOIGT_K
      X8 = REAL(X, 8)
      Y8 = REAL(Y, 8)
      CALL SIVF_FADDEEVA(X8, ABS(Y8), RE, IM, ISTAT)
      IF (ISTAT .NE. 0) THEN
        RE = VOIGT_K(X8, Y8)
        IM = RE
      ELSE IF (Y8 .LT. 0) THEN
C       w(z) = 2 exp(-z*z) - w(-z).
        RE = -RE
        IF (ABS(X8) - 28 .LE. -Y8) THEN
          SCALE = 2 * EXP((Y8 - X8) * (Y8 + X8))
          RE = RE + SCALE * COS(2 * X8 * Y8)
          IM = IM - SCALE * SIN(2 * X8 * Y8)
        END IF
      END IF
      WR = RE
      WI = IM
      END
