/* A host's own arithmetic: a checksum of libm's bits, and errno. Linking libsivf must not change what it prints.
 * With SECOND, it also calls a second Rust archive. */
#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef WITH_SIVF
#include <sivf.h>
#endif
int second_length(int count);

int main(void) {
  uint64_t checksum = 0;
  volatile double x = 0;
  for (int i = 0; i < 100000; i++) {
    x = 0.37 * i + 0.1;
    const double values[] = {cbrt(x), sqrt(x), fma(x, x, -x), fmax(x, NAN), fmod(x, 0.3), exp(-x), floor(x)};
    for (unsigned k = 0; k < sizeof values / sizeof *values; k++) {
      uint64_t bits;
      memcpy(&bits, values + k, sizeof bits);
      checksum = checksum * 31 + bits;
    }
  }
  errno = 0;
  x = -1;
  x = sqrt(x);
  printf("%llx %d\n", (unsigned long long)checksum, errno == EDOM);
#ifdef WITH_SIVF
  sivf_plan *plan;
  if (fabs(voigt_K(0, 1) / (exp(1) * erfc(1)) - 1) > 1e-14 || sivf_plan_new(0, -1, 1, &plan) != SIVF_ERROR_ARGUMENT) return 1;
#endif
#ifdef SECOND
  if (second_length(12) != 2) return 1;
#endif
  return 0;
}
