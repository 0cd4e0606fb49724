C     The complex probability function WR + iWI = w(X + iY), with the
C     signature of Humlicek's CPF, from libsivf. A NaN gives NaN.
C     Far below the real axis w overflows; WOFZ has a flag for that.
      SUBROUTINE CPF(X, Y, WR, WI)
      IMPLICIT NONE
      REAL*8 X, Y, WR, WI
      REAL*8 SCALE, VOIGT_K
      INTEGER*4 ISTAT
      EXTERNAL SIVF_FADDEEVA, VOIGT_K
      CALL SIVF_FADDEEVA(X, ABS(Y), WR, WI, ISTAT)
      IF (ISTAT .NE. 0) THEN
        WR = VOIGT_K(X, Y)
        WI = WR
      ELSE IF (Y .LT. 0) THEN
C       w(z) = 2 exp(-z*z) - w(-z).
        WR = -WR
        IF (ABS(X) - 28 .GT. -Y) RETURN
        SCALE = 2 * EXP((Y - X) * (Y + X))
        WR = WR + SCALE * COS(2 * X * Y)
        WI = WI - SCALE * SIN(2 * X * Y)
      END IF
      END
