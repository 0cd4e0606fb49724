C     K + iL = w(X(I) + iY), for hosts whose HUMLIK has five arguments
C     in double precision, computed by libsivf. A negative Y or a NaN
C     gives NaN. Link this file or humlik.f, not both.
      SUBROUTINE HUMLIK(N, X, Y, K, L)
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION X(*), Y, K(*), L(*)
      INTEGER I
      INTEGER*4 M, ISTAT
      REAL*8 X8, Y8, K8, L8, VOIGT_K
      EXTERNAL VOIGT_K, SIVF_FADDEEVA, SIVF_FADDEEVA_ARRAY
      M = INT(MIN(N, 2147483647), 4)
      ISTAT = 1
      IF (KIND(Y) .EQ. 8) CALL SIVF_FADDEEVA_ARRAY(M, X, Y, K, L, ISTAT)
      IF (ISTAT .EQ. 0 .AND. M .EQ. N) RETURN
      Y8 = REAL(Y, 8)
      DO 10 I = 1, N
        X8 = REAL(X(I), 8)
        CALL SIVF_FADDEEVA(X8, Y8, K8, L8, ISTAT)
        IF (ISTAT .NE. 0) K8 = VOIGT_K(X8, Y8)
        IF (ISTAT .NE. 0) L8 = K8
        K(I) = K8
        L(I) = L8
   10 CONTINUE
      END
