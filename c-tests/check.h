/* Assertions for the C tests. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sivf.h"

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof *(array)))
#define CHECK(holds) check_at(holds, #holds, "", __FILE__, __LINE__)
#define OK(call) check_at((call) == SIVF_OK, #call, sivf_last_error(), __FILE__, __LINE__)
#define CLOSE(found, expected, relative) close_at(found, expected, relative, __FILE__, __LINE__)
/* The call gives this status, and a message that holds this text. */
#define REFUSED(call, status, text) \
  check_at((call) == (status) && strstr(sivf_last_error(), text), #call, sivf_last_error(), __FILE__, __LINE__)

static inline void check_at(int holds, const char *code, const char *detail, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: failed: %s\n%s\n", file, line, code, detail);
  exit(1);
}

static inline void close_at(double found, double expected, double relative, const char *file, int line) {
  if (fabs(found - expected) <= relative * fabs(expected)) return;
  fprintf(stderr, "%s:%d: %.17g is not within %g of %.17g\n", file, line, found, relative, expected);
  exit(1);
}

#endif
