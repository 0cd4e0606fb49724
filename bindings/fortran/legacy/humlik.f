C     K(X(I), Y) with the signature of Wells's HUMLIK, computed by
C     libsivf. As in the original, the reals are of the default kind.
C     A negative Y or a NaN gives NaN. If your HUMLIK has a fifth
C     argument, use humlik5.f in place of this file.
      SUBROUTINE HUMLIK(N, X, Y, K)
      IMPLICIT NONE
      INTEGER N
      REAL X(*), Y, K(*)
      INTEGER I
      INTEGER*4 M, ISTAT
      REAL*8 X8, Y8, VOIGT_K
      EXTERNAL VOIGT_K, VOIGT_K_ARRAY, VOIGT_K_ARRAY_F32
      M = INT(MIN(N, 2147483647), 4)
      ISTAT = 1
      IF (KIND(Y) .EQ. 4) CALL VOIGT_K_ARRAY_F32(M, X, Y, K, ISTAT)
      IF (KIND(Y) .EQ. 8) CALL VOIGT_K_ARRAY(M, X, Y, K, ISTAT)
      IF (ISTAT .EQ. 0 .AND. M .EQ. N) RETURN
      Y8 = REAL(Y, 8)
      DO 10 I = 1, N
        X8 = REAL(X(I), 8)
        K(I) = REAL(VOIGT_K(X8, Y8), KIND(Y))
   10 CONTINUE
      END
