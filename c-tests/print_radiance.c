/* Prints the radiance and transmittance that fortran-examples/radiance77.f must match to the bit. */
#include "check.h"

enum { BINS = 200 };

int main(int argc, char **argv) {
  const int32_t co2 = 2;
  const double emissivity = 0.9;
  double results[2 * BINS];
  sivf_lines *lines;
  sivf_atmosphere *air;
  sivf_path *path;
  sivf_plan *plan;
  CHECK(argc == 2);
  OK(sivf_lines_read(argv[1], &lines));
  OK(sivf_atmosphere_afgl(SIVF_AFGL_US_STANDARD, 1, &co2, &air));
  OK(sivf_path_new(&path));
  OK(sivf_path_add_surface(path, 288, 1, &emissivity));
  OK(sivf_path_add_ray(path, air, 0, 70, 30));
  OK(sivf_plan_new(940.05, 0.1, BINS, &plan));
  OK(sivf_radiance(plan, lines, path, NULL, results, results + BINS));
  for (int i = 0; i < COUNT(results); i++) printf("%.17e\n", results[i]);
  sivf_plan_free(plan);
  sivf_path_free(path);
  sivf_atmosphere_free(air);
  sivf_lines_free(lines);
  return 0;
}
