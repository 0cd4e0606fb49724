/* Prints a cross-section in one bin that holds the whole band, and then in fine ones. It is both C and C++. */
#include <sivf.h>
#include <stdio.h>

static int print(const sivf_lines *lines, double first, double step, int bins) {
  static double sigma[4000];
  sivf_plan *plan;
  if (sivf_plan_new(first, step, bins, &plan) || sivf_plan_set_threads(plan, 2) ||
      sivf_cross_section(plan, lines, 2, 1e-3, 296, 0, sigma)) {
    return 1;
  }
  for (int j = 0; j < bins; j++) printf("%.16e\n", sigma[j]);
  sivf_plan_free(plan);
  return 0;
}

int main(int argc, char **argv) {
  sivf_lines *lines;
  if (argc != 2 || sivf_lines_read(argv[1], &lines) || print(lines, 960, 400, 1) || print(lines, 940, 0.01, 4000)) return 1;
  sivf_lines_free(lines);
  return 0;
}
