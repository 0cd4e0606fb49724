/* The point and bin-mean kernels beside libcerf, through the C interface. Prints rows of a table.
 * Single precision is beside the double-precision call of the library that the argument names. */
#define _POSIX_C_SOURCE 199309L
#include <cerf.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sivf.h"

enum { TOTAL = 16384, ROUNDS = 40, WIDTHS = 4 };
/* The rounds go on for at least this long, so that one busy spell of a shared machine cannot cover them all. */
static const double LEAST_SECONDS = 1.0;
static const double Y[WIDTHS] = {1e-4, 0.1, 1.0, 10.0};
static const double DX = 0.5;
static double x[TOTAL], out[TOTAL];
static float x32[TOTAL], out32[TOTAL];
static int32_t (*baseline_voigt)(int64_t, const double *, double, double *);

typedef void kernel(int n, double y);

static void cerf_points(int n, double y) {
  for (int i = 0; i < n; i++) out[i] = re_w_of_z(x[i], y);
}

static void scalar_points(int n, double y) {
  for (int i = 0; i < n; i++) out[i] = voigt_K(x[i], y);
}

static void scalar_means(int n, double y) {
  for (int i = 0; i < n; i++) out[i] = sivf_bar_k(x[i], y, DX);
}

static void array_points(int n, double y) {
  if (voigt_K_array(n, x, y, out)) exit(1);
}

static void array_means(int n, double y) {
  if (sivf_bar_k_array(n, x, y, DX, out)) exit(1);
}

static void baseline_points(int n, double y) {
  if (baseline_voigt(n, x, y, out)) exit(1);
}

static void single_points(int n, double y) {
  if (voigt_K_array_f32(n, x32, (float)y, out32)) exit(1);
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double ns_per_value(kernel *run, int n, double y) {
  int calls = TOTAL / n;
  double start = seconds();
  for (int call = 0; call < calls; call++) run(n, y);
  return 1e9 * (seconds() - start) / (calls * n);
}

/* libcerf's mean over a bin, by three-point Gauss quadrature on 64 pieces. */
static double cerf_mean(double center, double y) {
  double sum = 0, piece = DX / 64, side = 0.5 * piece * sqrt(0.6);
  for (int k = 0; k < 64; k++) {
    double middle = center + (k - 31.5) * piece;
    sum += 8 * re_w_of_z(middle, y) + 5 * (re_w_of_z(middle - side, y) + re_w_of_z(middle + side, y));
  }
  return sum / (18 * 64);
}

static void lay_out(int n, double end, int shuffled) {
  uint64_t state = 1;
  for (int i = 0; i < n; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    int j = shuffled ? (int)((state >> 33) % (uint64_t)(i + 1)) : i;
    x[i] = x[j];
    x[j] = (float)(end * i / (n - 1));
  }
  for (int i = 0; i < n; i++) x32[i] = (float)x[i];
}

static void measure(const char *name, kernel *run, int n, double end, int shuffled) {
  double ours = 0, theirs = 0, error = 0;
  int is_mean = run == array_means || run == scalar_means;
  lay_out(n, end, shuffled);
  for (int k = 0; k < WIDTHS; k++) {
    double our_best = INFINITY, their_best = INFINITY, end_time = seconds() + LEAST_SECONDS;
    for (int round = 0; round < ROUNDS || seconds() < end_time; round++) {
      their_best = fmin(their_best, ns_per_value(run == single_points ? baseline_points : cerf_points, n, Y[k]));
      our_best = fmin(our_best, ns_per_value(run, n, Y[k]));
    }
    ours += our_best / WIDTHS;
    theirs += their_best / WIDTHS;
    for (int i = 0; i < n; i += 1 + n / 500) {
      double found = run == single_points ? out32[i] : out[i];
      error = fmax(error, fabs(found / (is_mean ? cerf_mean(x[i], Y[k]) : re_w_of_z(x[i], Y[k])) - 1));
    }
  }
  printf("%s\t%s\t%d\t%s\t%g\t%g\t%g\n", name, end < 100 ? "core" : "wings", n, shuffled ? "unsorted" : "sorted",
         ours, theirs, error);
}

int main(int argc, char **argv) {
  const double ends[] = {15, 5e4};
  void *first = argc == 2 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
  if (!first) return 1;
  *(void **)&baseline_voigt = dlsym(first, "voigt_K_array");
  for (int mean = 0; mean < 2; mean++) {
    const char *name = mean ? "sivf_bar_k_array" : "voigt_K_array";
    kernel *run = mean ? array_means : array_points;
    for (int region = 0; region < 2; region++) {
      measure(name, run, TOTAL, ends[region], 0);
      measure(name, run, 500, ends[region], 0);
      measure(name, run, 50, ends[region], 0);
      measure(name, run, TOTAL, ends[region], 1);
    }
  }
  for (int region = 0; region < 2; region++) {
    measure("voigt_K_array_f32", single_points, 50, ends[region], 0);
    measure("voigt_K_array_f32", single_points, TOTAL, ends[region], 0);
    measure("voigt_K", scalar_points, TOTAL, ends[region], 0);
    measure("sivf_bar_k", scalar_means, TOTAL, ends[region], 0);
  }
  return 0;
}
