/* Prints results of each kind, which the Fortran and Octave tests must reproduce to the bit.
 * The arguments are a file of CO2 lines and, optionally, the first bin's centre. */
#include "check.h"

enum { POINTS = 17, BINS = 400 };

static void print(int64_t n, const double *values) {
  for (int64_t i = 0; i < n; i++) printf("%.17g\n", values[i]);
}

static void functions(void) {
  double x[POINTS], out[POINTS], re[POINTS];
  for (int i = 0; i < POINTS; i++) x[i] = -3 + 0.75 * i;
  OK(voigt_K_array(POINTS, x, 0.3, out));
  print(POINTS, out);
  OK(sivf_I_array(POINTS, x, 0.3, out));
  print(POINTS, out);
  OK(sivf_bar_k_array(POINTS, x, 0.3, 0.5, out));
  print(POINTS, out);
  OK(sivf_faddeeva_array(POINTS, x, 0.3, re, out));
  print(POINTS, out);
  OK(sivf_profile_mean_array(POINTS, x, 0.2, 0.4, 0.5, out));
  print(POINTS, out);
}

static void absorption(sivf_plan *plan, const sivf_lines *lines) {
  double out[BINS];
  OK(sivf_cross_section(plan, lines, 2, 0.06, 219, 4e-4, out));
  print(BINS, out);
  int64_t n = sivf_lines_count_of(lines, 2);
  double *at = malloc(4 * (size_t)n * sizeof *at);
  OK(sivf_lines_at(lines, 2, 0.5, 250, 0, n, at, at + n, at + 2 * n, at + 3 * n));
  OK(sivf_absorption(plan, n, at, at + n, at + 2 * n, at + 3 * n, out));
  print(BINS, out);
  free(at);
}

static void radiance(sivf_plan *plan, const sivf_lines *lines, double start) {
  const int32_t co2 = 2;
  const double half = 0.5, channels[] = {start + 10, start + 20.5}, offsets[] = {-1, 0, 2}, response[] = {0, 1, 0.5};
  double values[BINS], transmittance[BINS], out[2];
  sivf_path *path;
  OK(sivf_path_new(&path));
  OK(sivf_path_add_standard_atmosphere(path, 15, 30, 4, 20, 1, &co2));
  OK(sivf_path_add_cell(path, 0.01, 240, 1e7, 1, &co2, &half));
  for (int j = 0; j < BINS; j++) values[j] = 0.01;
  OK(sivf_path_set_optical_depth(path, 1, BINS, values));
  OK(sivf_planck_source(plan, 288, 0.9, values));
  OK(sivf_radiance(plan, lines, path, values, values, transmittance));
  print(BINS, values);
  print(BINS, transmittance);
  OK(sivf_band_radiance(plan, values, out, NULL));
  print(1, out);
  OK(sivf_instrument(plan, values, SIVF_RESPONSE_GAUSSIAN, 2, 2, channels, out));
  print(2, out);
  OK(sivf_instrument_tabulated(plan, values, 3, offsets, response, 2, channels, out));
  print(2, out);
  sivf_path_free(path);
}

int main(int argc, char **argv) {
  double first = argc > 2 ? atof(argv[2]) : 940.05, q;
  sivf_lines *lines;
  sivf_plan *plan;
  OK(sivf_lines_read(argv[1], &lines));
  OK(sivf_plan_new(first, 0.1, BINS, &plan));
  OK(sivf_plan_set_threads(plan, 2));
  functions();
  absorption(plan, lines);
  radiance(plan, lines, floor(first));
  OK(sivf_partition_sum(2, 1, 250, &q));
  print(1, &q);
  sivf_plan_free(plan);
  sivf_lines_free(lines);
  return 0;
}
