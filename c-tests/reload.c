/* Rounds of dlopen, threaded work and dlclose, also from threads that then end, as in MATLAB.
 * The arguments are the shared library and the number of rounds. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>

#include "check.h"
#include "thread_count.h"

enum { BINS = 9000 };

#define FIND(name) \
  __typeof__(name) *call_##name; \
  *(void **)&call_##name = dlsym(library, #name)

static void *one_round(void *path) {
  static double out[BINS];
  const double center = 5, strength = 2, zero = 0;
  sivf_plan *plan;
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  CHECK(library != NULL);
  FIND(sivf_plan_new);
  FIND(sivf_plan_set_threads);
  FIND(sivf_absorption);
  FIND(sivf_plan_free);
  CHECK(call_sivf_plan_new(0, 1, -1, &plan) == SIVF_ERROR_ARGUMENT);
  CHECK(call_sivf_plan_new(0, 1, BINS, &plan) == SIVF_OK && call_sivf_plan_set_threads(plan, 2) == SIVF_OK);
  CHECK(call_sivf_absorption(plan, 1, &center, &strength, &zero, &zero, out) == SIVF_OK);
  CLOSE(out[5], 2, 1e-12);
  call_sivf_plan_free(plan);
  CHECK(dlclose(library) == 0);
  return NULL;
}

int main(int argc, char **argv) {
  CHECK(argc == 3);
  for (int round = 0; round < atoi(argv[2]); round++) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, one_round, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
  }
  for (int round = 0; round < atoi(argv[2]); round++) one_round(argv[1]);
  CHECK(has_threads(1));
  return 0;
}
