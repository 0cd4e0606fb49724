C     K(X(I), Y) with the signature of Wells's HUMLIK,
C     computed by libsivf. A negative Y or a NaN gives NaN.
      SUBROUTINE HUMLIK(N, X, Y, K)
      IMPLICIT NONE
      INTEGER N
      REAL*4 X(*), Y, K(*)
      INTEGER PIECE, DONE, I
      PARAMETER (PIECE = 512)
      INTEGER*4 M, ISTAT
      REAL*8 X8(PIECE), Y8, K8(PIECE), VOIGT_K
      EXTERNAL VOIGT_K, VOIGT_K_ARRAY
      Y8 = Y
      DO 30 DONE = 0, N - 1, PIECE
        M = INT(MIN(PIECE, N - DONE), 4)
        DO 10 I = 1, M
          X8(I) = X(DONE + I)
   10   CONTINUE
        CALL VOIGT_K_ARRAY(M, X8, Y8, K8, ISTAT)
        DO 20 I = 1, M
          IF (ISTAT .NE. 0) K8(I) = VOIGT_K(X8(I), Y8)
          K(DONE + I) = REAL(K8(I), 4)
   20   CONTINUE
   30 CONTINUE
      END
