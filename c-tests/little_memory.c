/* With 1 GB of address space, what is too large is refused and the process goes on.
 * The argument is a file of 2 GB with no line end. */
#define _GNU_SOURCE
#include <sys/resource.h>

#include "check.h"

int main(int argc, char **argv) {
  const struct rlimit limit = {1 << 30, 1 << 30};
  const int64_t many = 20000000;
  double out = 7;
  sivf_plan *plan;
  sivf_lines *lines;
  CHECK(argc == 2 && setrlimit(RLIMIT_AS, &limit) == 0);
  REFUSED(sivf_plan_new(0, 1e-6, 1000000000000, &plan), SIVF_ERROR_LIMIT, "n_bins");
  REFUSED(sivf_lines_read(argv[1], &lines), SIVF_ERROR_LIMIT, "line 1: no line end within 65536 bytes");

  double *zeros = calloc((size_t)many, sizeof *zeros);
  OK(sivf_plan_new(0, 1, 1, &plan));
  REFUSED(sivf_absorption(plan, many, zeros, zeros, zeros, zeros, &out), SIVF_ERROR_RESOURCES, "not enough memory");
  CHECK(out == 7);
  OK(sivf_absorption(plan, 100, zeros, zeros, zeros, zeros, &out));
  CHECK(out == 0);
  sivf_plan_free(plan);
  free(zeros);
  return 0;
}
