/* Bad input gets a status and a message that names it, and outputs stay as they were. */
#include "check.h"

int main(int argc, char **argv) {
  const double good[] = {1, 2, 3}, with_nan[] = {1, 2, NAN}, negative[] = {1, -2, 3}, halves[] = {0.5, 0.6};
  const int32_t gases[] = {2, 7}, twice[] = {2, 2};
  double out[] = {7, 7, 7};
  sivf_plan *plan = NULL;
  sivf_lines *lines = NULL;
  sivf_path *path = NULL;
  sivf_absorber *absorber = NULL;
  sivf_atmosphere *air = NULL;
  CHECK(argc == 2 && *sivf_last_error() == 0);

  REFUSED(voigt_K_array(3, NULL, 1, out), SIVF_ERROR_ARGUMENT, "x is NULL");
  REFUSED(voigt_K_array(-1, good, 1, out), SIVF_ERROR_ARGUMENT, "n is -1");
  REFUSED(sivf_I_array(INT64_MAX, good, 1, out), SIVF_ERROR_LIMIT, "the limit is 2147483647");
  REFUSED(sivf_bar_k_array(3, with_nan, 1, 1, out), SIVF_ERROR_ARGUMENT, "x[2] is NaN");
  REFUSED(sivf_faddeeva_array(3, good, 1, out, out), SIVF_ERROR_ARGUMENT, "im overlaps");
  OK(voigt_K_array(0, NULL, 1, NULL));

  REFUSED(sivf_plan_new(1, 0, 3, &plan), SIVF_ERROR_ARGUMENT, "step is 0");
  REFUSED(sivf_plan_new(1, 1, 1000000000000, &plan), SIVF_ERROR_LIMIT, "n_bins is 1000000000000");
  REFUSED(sivf_plan_from_edges(2, negative, &plan), SIVF_ERROR_ARGUMENT, "edges[1] is -2");
  REFUSED(sivf_plan_new(1, 1, 3, NULL), SIVF_ERROR_ARGUMENT, "plan is NULL");
  CHECK(plan == NULL);
  OK(sivf_plan_new(960, 1, 3, &plan));
  REFUSED(sivf_plan_set_tolerance(plan, 0.1), SIVF_ERROR_ARGUMENT, "from 1e-10 to 0.01");
  REFUSED(sivf_plan_set_threads(plan, -2), SIVF_ERROR_ARGUMENT, "threads is -2");
  REFUSED(sivf_absorption(plan, 3, good, good, negative, good, out), SIVF_ERROR_ARGUMENT, "lorentz_hwhm[1] is -2");
  REFUSED(sivf_absorption(plan, 3, good, with_nan, good, good, out), SIVF_ERROR_ARGUMENT, "strength[2] is NaN");

  REFUSED(sivf_lines_read("no such.par", &lines), SIVF_ERROR_IO, "no such.par");
  REFUSED(sivf_lines_read(argv[0], &lines), SIVF_ERROR_FORMAT, "binary data");
  CHECK(sivf_lines_count(NULL) == -1);
  OK(sivf_lines_read(argv[1], &lines));
  REFUSED(sivf_cross_section(plan, lines, 1, 1, 296, 0, out), SIVF_ERROR_MISSING_DATA, "molecule 1 (H2O)");
  REFUSED(sivf_cross_section(plan, lines, 2, 1, 9000, 0, out), SIVF_ERROR_MISSING_DATA, "isotopologue 1 of molecule 2");
  REFUSED(sivf_cross_section(plan, lines, 2, 1, 0.5, 0, out), SIVF_ERROR_MISSING_DATA, "from 1 to 5000 K");
  REFUSED(sivf_cross_section(plan, lines, 2, -1, 296, 0, out), SIVF_ERROR_ARGUMENT, "pressure_atm is -1");
  REFUSED(sivf_lines_at(lines, 2, 1, 296, 0, 3, out, out, out, out), SIVF_ERROR_ARGUMENT, "capacity is 3");
  REFUSED(sivf_partition_sum(97, 1, 296, out), SIVF_ERROR_MISSING_DATA, "97");
  REFUSED(sivf_plan_set_chi(plan, 0, 3, negative, good), SIVF_ERROR_ARGUMENT, "offsets[1] is -2");
  REFUSED(sivf_plan_set_chi(plan, 0, 3, good, negative), SIVF_ERROR_ARGUMENT, "factors[1] is -2");
  REFUSED(sivf_plan_set_conventions(plan, 2), SIVF_ERROR_ARGUMENT, "conventions is 2");
  REFUSED(sivf_absorption_general(plan, 3, good, good, good, good, with_nan, NULL, NULL, out), SIVF_ERROR_ARGUMENT,
          "mixing[2] is NaN");
  REFUSED(sivf_absorption_general(plan, 3, good, good, good, good, NULL, good, negative, out), SIVF_ERROR_ARGUMENT,
          "nu_high[1] is -2");
  REFUSED(sivf_absorber_read(argv[1], &absorber), SIVF_ERROR_FORMAT, "a line list");
  REFUSED(sivf_atmosphere_new(3, negative, good, good, &air), SIVF_ERROR_ARGUMENT, "heights_km[1] is -2");
  REFUSED(sivf_atmosphere_afgl(7, 2, gases, &air), SIVF_ERROR_ARGUMENT, "model is 7");
  CHECK(absorber == NULL && air == NULL);

  OK(sivf_path_new(&path));
  OK(sivf_path_add_cell(path, 1, 296, 1, 1, gases, halves));
  REFUSED(sivf_path_add_cell(path, 1, 296, 1, 2, gases, halves), SIVF_ERROR_ARGUMENT,
          "cell 1 (counting from 0): the sum of mole_fractions is 1.1");
  REFUSED(sivf_path_add_cell(path, 1, 296, -5, 1, gases, halves), SIVF_ERROR_ARGUMENT,
          "cell 1 (counting from 0): length_cm is -5");
  REFUSED(sivf_path_add_standard_atmosphere(path, 0, 9, 3, 0, 2, twice), SIVF_ERROR_ARGUMENT, "repeated");
  REFUSED(sivf_path_add_standard_atmosphere(path, 0, 9, 2000000, 0, 2, gases), SIVF_ERROR_LIMIT, "cells");
  REFUSED(sivf_path_add_surface(path, 280, 3, good), SIVF_ERROR_ARGUMENT, "emissivity[1] is 2");
  REFUSED(sivf_path_set_end_temperatures(path, 1, 280, 290), SIVF_ERROR_ARGUMENT, "cell is 1");
  CHECK(sivf_path_cell_count(path) == 1);
  REFUSED(sivf_radiance(plan, lines, path, negative, out, NULL), SIVF_ERROR_ARGUMENT, "source[1] is -2");
  OK(sivf_path_set_optical_depth(path, 0, 2, good));
  REFUSED(sivf_radiance(plan, lines, path, NULL, out, NULL), SIVF_ERROR_ARGUMENT, "optical_depth is 2; it must be 3");
  REFUSED(sivf_instrument(plan, good, SIVF_RESPONSE_BOX, 1, 3, good, out), SIVF_ERROR_ARGUMENT, "channels[0] is 1");
  CHECK(out[0] == 7 && out[1] == 7 && out[2] == 7);

  sivf_path_free(path);
  sivf_lines_free(lines);
  sivf_plan_free(plan);
  sivf_path_free(NULL);
  sivf_absorber_free(NULL);
  sivf_atmosphere_free(NULL);
  sivf_sensor_free(NULL);
  sivf_lines_free(NULL);
  sivf_plan_free(NULL);
  return 0;
}
