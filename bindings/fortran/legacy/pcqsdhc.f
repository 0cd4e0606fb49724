C     The Hartmann-Tran profile for ETA = 0, with the signature of
C     Tran's pCqSDHC, from libsivf. All is in cm-1, and GAMD is the
C     Doppler half width at half maximum. The imaginary part is positive
C     above the centre; some copies of the original have the other sign.
      SUBROUTINE PCQSDHC(SG0, GAMD, GAM0, GAM2, SHIFT0, SHIFT2, ANUVC,
     &                   ETA, SG, PARTRE, PARTIM)
      IMPLICIT NONE
      DOUBLE PRECISION SG0, GAMD, GAM0, GAM2, SHIFT0, SHIFT2, ANUVC
      DOUBLE PRECISION ETA, SG, PARTRE, PARTIM
      REAL*8 OFFSET(1), RE(1), IM(1), ZERO
      INTEGER*4 ONE, ISTAT, LENGTH
      CHARACTER*200 TEXT
      PARAMETER (ZERO = 0, ONE = 1, LENGTH = 200)
      EXTERNAL SIVF_MHT_ARRAY, SIVF_LAST_ERROR
      IF (.NOT. ABS(ETA) .LE. 0) THEN
        PRINT *, 'pCqSDHC of libsivf needs eta = 0, and got ', ETA
        STOP 1
      END IF
      OFFSET(1) = REAL(SG - SG0 - SHIFT0, 8)
      CALL SIVF_MHT_ARRAY(ONE, OFFSET, REAL(GAM0, 8), REAL(GAMD, 8),
     &     REAL(GAM2, 8), REAL(SHIFT2, 8), REAL(ANUVC, 8), ZERO, ZERO,
     &     RE, IM, ISTAT)
      IF (ISTAT .NE. 0) THEN
        CALL SIVF_LAST_ERROR(TEXT, LENGTH)
        PRINT *, 'pCqSDHC of libsivf: ', TEXT
        STOP 1
      END IF
      PARTRE = RE(1)
      PARTIM = IM(1)
      END
