/* A plan's threads end with it; with the argument "fork", a forked child can go on using the plan. */
#define _GNU_SOURCE
#include <sys/wait.h>

#include "check.h"
#include "thread_count.h"

enum { BINS = 20000 };
static double first[BINS], again[BINS];

static void compute_again(sivf_plan *plan, const sivf_lines *lines) {
  memset(again, 0, sizeof again);
  OK(sivf_cross_section(plan, lines, 2, 0.1, 250, 0, again));
  CHECK(memcmp(first, again, sizeof first) == 0);
}

int main(int argc, char **argv) {
  sivf_plan *plan;
  sivf_lines *lines;
  /* An emulator has threads of its own. */
  const int alone = listed_threads();
  alarm(300);
  OK(sivf_lines_read(argv[1], &lines));
  OK(sivf_plan_new(900, 0.005, BINS, &plan));
  OK(sivf_cross_section(plan, lines, 2, 0.1, 250, 0, first));
  CHECK(has_threads(alone) && first[BINS / 2] > 0);
  OK(sivf_plan_set_threads(plan, 3));
  compute_again(plan, lines);
  CHECK(has_threads(alone + 3));
  for (int round = 0; argc > 2 && round < 20; round++) {
    int status;
    pid_t child = fork();
    if (child == 0) {
      alarm(300);
      if (round % 4) compute_again(plan, lines);
      sivf_plan_free(plan);
      _exit(!has_threads(1));
    }
    compute_again(plan, lines);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
  }
  sivf_plan_free(plan);
  CHECK(has_threads(alone));
  sivf_lines_free(lines);
  return 0;
}
