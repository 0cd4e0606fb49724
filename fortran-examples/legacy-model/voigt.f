C     The model's own complex Voigt function: a continued fraction in
C     the wings, and the midpoint rule with its pole correction in the
C     core.
      COMPLEX*16 FUNCTION CVOIGT(X, Y)
      IMPLICIT NONE
      REAL*8 X, Y, H, PI, T
      PARAMETER (H = 0.6D0, PI = 3.141592653589793D0)
      COMPLEX*16 Z
      INTEGER N, FIRST
      Z = CMPLX(X, Y, 8)
      IF (ABS(X) + Y .GT. 40) THEN
        CVOIGT = (0D0, 1D0) * (Z**2 - 1) / (SQRT(PI) * Z * (Z**2 - 1.5))
        RETURN
      END IF
      CVOIGT = 0
      FIRST = NINT(-X / H) - 9
      DO 10 N = FIRST, FIRST + 17
        T = (DBLE(N) + 0.5D0) * H
        CVOIGT = CVOIGT + H / PI * EXP(-(X + T)**2) / CMPLX(Y, T, 8)
   10 CONTINUE
      IF (Y .LT. PI / H .AND. ABS(X) .LT. 9) CVOIGT = CVOIGT
     &  + 2 * EXP(-Z**2) / (1 + EXP(2 * PI * Y / H))
      END

      REAL*8 FUNCTION VOIGT(X, Y)
      IMPLICIT NONE
      REAL*8 X, Y
      COMPLEX*16 CVOIGT
      VOIGT = DBLE(CVOIGT(X, Y))
      END
