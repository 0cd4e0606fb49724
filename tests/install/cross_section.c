/* Prints one bin of a cross-section. It is both C and C++. */
#include <sivf.h>
#include <stdio.h>

int main(int argc, char **argv) {
  sivf_lines *lines;
  sivf_plan *plan;
  double sigma;
  if (argc != 2 || sivf_lines_read(argv[1], &lines) || sivf_plan_new(960, 400, 1, &plan) ||
      sivf_plan_set_threads(plan, 2) || sivf_cross_section(plan, lines, 2, 1e-3, 296, 0, &sigma)) {
    return 1;
  }
  printf("%.6e\n", sigma);
  sivf_plan_free(plan);
  sivf_lines_free(lines);
  return 0;
}
