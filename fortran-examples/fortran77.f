C     The by-reference entry points and the old signatures, with no
C     module, against closed forms.
      PROGRAM F77
      IMPLICIT NONE
      INTEGER*4 N, ONE, ISTAT, LENGTH
      INTEGER I
      PARAMETER (N = 700, ONE = 1, LENGTH = 20)
      REAL*8 X(N), OUT(N), IM(N), C(1), S(1), AL(1), AD(1)
      REAL*8 HALF, PI, U, V, WR, WI, VOIGT_K, SIVF_I, SIVF_BAR_K
      REAL*4 X4(N), K4(N)
      COMPLEX*16 Z, W
      LOGICAL FLAG
      CHARACTER*20 TEXT
      DATA C, S, AL, AD / 1D0, 3D0, 0.5D0, 0D0 /
      PI = ACOS(-1D0)
      HALF = SQRT(PI) / 2
      DO 10 I = 1, N
        X(I) = DBLE(I) / 128
        X4(I) = REAL(X(I), 4)
   10 CONTINUE
      CALL SAME(VOIGT_K(0D0, 1D0), EXP(1D0) * ERFC(1D0), 1D-14)
      CALL SAME(SIVF_I(1D0, 0D0), HALF * ERF(1D0), 1D-14)
      CALL SAME(SIVF_BAR_K(1D0, 0D0, 2D0), HALF * ERF(2D0) / 2, 1D-14)
      CALL VOIGT_K_ARRAY(N, X, 0D0, OUT, ISTAT)
      CALL SAME(OUT(640), EXP(-25D0), 1D-14)
      CALL SIVF_I_ARRAY(N, X, 0D0, OUT, ISTAT)
      CALL SAME(OUT(128), HALF * ERF(1D0), 1D-14)
      CALL SIVF_BAR_K_ARRAY(N, X, 0D0, 2D0, OUT, ISTAT)
      CALL SAME(OUT(128), HALF * ERF(2D0) / 2, 1D-14)
      CALL SIVF_PROFILE_MEAN_ARRAY(N, X, 1D0, 0D0, 2D0, OUT, ISTAT)
      CALL SAME(OUT(128), ATAN(2D0) / (2 * PI), 1D-14)
      CALL SIVF_FADDEEVA_ARRAY(N, X, 0D0, OUT, IM, ISTAT)
      CALL SAME(IM(128), 0.5380795069D0 / HALF, 1D-10)
      CALL SIVF_ABSORPTION_ONCE(1D0, 1D0, N, 1D-6, 25D0, ONE,
     &                          C, S, AL, AD, OUT, ISTAT)
      CALL SAME(OUT(1), 1.5D0, 1D-6)
      IF (ISTAT .NE. 0) STOP 1
      CALL VOIGT_K_ARRAY(N, X, -1D0, OUT, ISTAT)
      CALL SIVF_LAST_ERROR(TEXT, LENGTH)
      IF (ISTAT .NE. 1 .OR. TEXT .NE. 'y is -1.0; it must b') STOP 1

      I = N
      CALL HUMLIK(I, X4, 0.0, K4)
      CALL SAME(DBLE(K4(640)), EXP(-25D0), 1D-7)
C     In each quadrant, w(z) against its power series.
      DO 20 I = 0, 3
        Z = (1.1D0, 0.6D0) * (0D0, 1D0)**I
        CALL SERIES(Z, W)
        CALL WOFZ(DBLE(Z), AIMAG(Z), U, V, FLAG)
        CALL CPF(DBLE(Z), AIMAG(Z), WR, WI)
        IF (FLAG) STOP 1
        CALL SAME(U, DBLE(W), 1D-13)
        CALL SAME(V, AIMAG(W), 1D-13)
        CALL SAME(WR, DBLE(W), 1D-13)
        CALL SAME(WI, AIMAG(W), 1D-13)
   20 CONTINUE
      CALL WOFZ(1D0, -30D0, U, V, FLAG)
      IF (.NOT. FLAG) STOP 1
      CALL WOFZ(1D200, -1D200, U, V, FLAG)
      IF (.NOT. FLAG) STOP 1
      CALL WOFZ(2D200, -1D200, U, V, FLAG)
      CALL SAME(U, -0.1D-200 / HALF, 1D-14)
      END

      SUBROUTINE SERIES(Z, W)
      IMPLICIT NONE
      COMPLEX*16 Z, W
      INTEGER K
      W = 0
      DO 10 K = 60, 0, -1
        W = W * (0D0, 1D0) * Z + 1 / GAMMA(DBLE(K) / 2 + 1)
   10 CONTINUE
      END

      SUBROUTINE SAME(FOUND, WANTED, TOL)
      IMPLICIT NONE
      REAL*8 FOUND, WANTED, TOL
      IF (ABS(FOUND - WANTED) .LE. TOL * ABS(WANTED)) RETURN
      PRINT *, 'failed: ', FOUND, ' is not ', WANTED
      STOP 1
      END
