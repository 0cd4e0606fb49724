C     The model's own Voigt function: a two-point rule in the wings, and
C     the midpoint rule with its pole correction in the core.
      REAL*8 FUNCTION VOIGT(X, Y)
      IMPLICIT NONE
      REAL*8 X, Y, H, PI, R, T
      PARAMETER (H = 0.75D0, PI = 3.141592653589793D0)
      INTEGER N, FIRST
      IF (ABS(X) + Y .GT. 30) THEN
        R = SQRT(0.5D0)
        VOIGT = Y / (2 * SQRT(PI))
     &        * (1 / ((X - R)**2 + Y**2) + 1 / ((X + R)**2 + Y**2))
        RETURN
      END IF
      VOIGT = 0
      FIRST = NINT(-X / H) - 8
      DO 10 N = FIRST, FIRST + 15
        T = (DBLE(N) + 0.5D0) * H
        VOIGT = VOIGT + H * Y / PI * EXP(-(X + T)**2) / (T**2 + Y**2)
   10 CONTINUE
      IF (Y .LT. PI / H .AND. ABS(X) .LT. 9) VOIGT = VOIGT + 2
     &  * EXP(Y**2 - X**2) * COS(2 * X * Y) / (1 + EXP(2 * PI * Y / H))
      END
