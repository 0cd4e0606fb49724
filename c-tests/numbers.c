/* Results through the header, against closed forms from libm. */
#include "check.h"

static const double PI = 3.14159265358979323846;

static void functions(void) {
  const double root_pi = sqrt(PI);
  double re, im, x[] = {-2, 0, 0.5, 3, 40};
  CLOSE(voigt_K(1.5, 0), exp(-2.25), 1e-14);
  CLOSE(voigt_K(0, 2), exp(4.0) * erfc(2), 1e-14);
  CLOSE(sivf_I(-0.7, 0), -root_pi / 2 * erf(0.7), 1e-14);
  CLOSE(sivf_I(INFINITY, 3), root_pi / 2, 1e-15);
  CLOSE(sivf_bar_k(5, 0, 2), root_pi / 4 * (erfc(4) - erfc(6)), 1e-13);
  CLOSE(sivf_profile(0.3, 0.1, 0), 0.1 / (PI * 0.1), 1e-14);
  CLOSE(sivf_profile(0.2, 0, 0.2), 0.5 * sqrt(log(2) / PI) / 0.2, 1e-14);
  CLOSE(sivf_profile_mean(1, 0.5, 0, 4), (atan(6) + atan(2)) / (4 * PI), 1e-14);
  CHECK(voigt_K(INFINITY, 1) == 0 && voigt_K(1, INFINITY) == 0 && sivf_bar_k(1, 1, INFINITY) == 0);
  CHECK(isnan(voigt_K(0, -1)) && isnan(sivf_I(NAN, 1)) && isnan(sivf_bar_k(0, 1, -1)));
  /* Dawson's integral at 1 (Abramowitz and Stegun, table 7.5). */
  OK(sivf_faddeeva(1, 0, &re, &im));
  CLOSE(im, 2 / root_pi * 0.5380795069, 1e-10);
  OK(sivf_published_faddeeva(1, 0, &re, &im));
  CLOSE(re, exp(-1), 1e-12);
  CLOSE(sivf_published_I(1, 0.5), 0.516936220768649, 1e-13);
  CLOSE(sivf_published_bar_k(1, 0, 1), root_pi / 2 * (erf(1.5) - erf(0.5)), 1e-12);
  CLOSE(sivf_published_brueggemann_bollig(1, 0.5, 64), 0.516936220768649, 1e-4);
  OK(voigt_K_array(COUNT(x), x, 0, x));
  CLOSE(x[0], exp(-4), 1e-14);
  CLOSE(x[3], exp(-9), 1e-14);
}

static void absorption(void) {
  const double edges[] = {0, 1, 1.5, 4, 10}, center = 1.2, strength = 3, width = 0.25, zero = 0;
  double out[4], again[4];
  sivf_plan *plan;
  OK(sivf_plan_from_edges(4, edges, &plan));
  OK(sivf_plan_set_tolerance(plan, 1e-10));
  OK(sivf_plan_set_cutoff(plan, 2));
  OK(sivf_absorption(plan, 1, &center, &strength, &width, &zero, out));
  CLOSE(out[1], 3 * (atan(1.2) + atan(0.8)) / PI / 0.5, 1e-10);
  CLOSE(out[2], 3 * (atan(8) - atan(1.2)) / PI / 2.5, 1e-10);
  CHECK(out[3] == 0);

  OK(sivf_plan_set_pedestal(plan, 1));
  OK(sivf_absorption(plan, 1, &center, &strength, &width, &zero, again));
  CLOSE(again[1], out[1] - 3 * 0.25 / (PI * 4.0625), 1e-10);

  OK(sivf_plan_set_accumulate(plan, 1));
  memcpy(again, out, sizeof out);
  OK(sivf_absorption(plan, 1, &center, &strength, &zero, &zero, again));
  CLOSE(again[1], out[1] + 6, 1e-14);
  CHECK(again[0] == out[0]);

  OK(sivf_plan_set_accumulate(plan, 0));
  OK(sivf_plan_set_sampling(plan, SIVF_SAMPLING_POINT));
  OK(sivf_absorption(plan, 1, &center, &strength, &zero, &width, out));
  CLOSE(out[1], 3 * sqrt(log(2) / PI) / 0.25 * pow(2, -0.04), 1e-10);
  sivf_plan_free(plan);

  OK(sivf_absorption_once(1, 1, 4, 1e-6, 25, 1, &center, &strength, &width, &zero, out));
  CLOSE(out[0], 3 * (atan(1.2) + atan(2.8)) / PI, 1e-6);
}

/* A grey cell and a cell with one weak line. */
static void radiance(void) {
  const int32_t gases[] = {5, 7}, first = 1;
  const double nu = 1000, strength = 1e-26, width = 0.05, zero = 0, fractions[] = {1e-3, 0.2}, depth = 0.5;
  const double planck = 1.191042972e-8 * 1e9 / expm1(1.438776877 * 1000 / 296);
  const double column = 1e-3 * 1e-3 * 101325 / (1.380649e-23 * 296) * 1e-6 * 1e4;
  double source, out, transmittance, total;
  sivf_lines *lines;
  sivf_plan *plan;
  sivf_path *path;
  OK(sivf_lines_from_arrays(1, gases, &first, &nu, &strength, &width, &width, &zero, &zero, &zero, &lines));
  OK(sivf_plan_new(1000, 0.5, 1, &plan));
  OK(sivf_path_new(&path));
  OK(sivf_path_add_cell(path, 1e-3, 296, 1e4, 2, gases, fractions));
  for (int32_t method = SIVF_RADIANCE_REFINED; method <= SIVF_RADIANCE_BIN_MEANS; method++) {
    OK(sivf_plan_set_radiance_method(plan, method));
    OK(sivf_radiance(plan, lines, path, NULL, &out, NULL));
    OK(sivf_band_radiance(plan, &out, &total, NULL));
    CLOSE(total, planck * strength * column * 2 / PI * atan(0.25 / 5e-5), 1e-5);
    CHECK(strstr(sivf_last_warning(), "molecule 7 (O2)") != NULL);
  }
  OK(sivf_path_set_optical_depth(path, 0, 1, &depth));
  OK(sivf_planck_source(plan, 296, 0.25, &source));
  OK(sivf_radiance(plan, lines, path, &source, &out, &transmittance));
  CLOSE(transmittance, exp(-0.5), 1e-6);
  CLOSE(out, planck * (1 - 0.75 * exp(-0.5)), 1e-6);
  sivf_path_free(path);
  sivf_plan_free(plan);
  sivf_lines_free(lines);
}

int main(void) {
  functions();
  absorption();
  radiance();
  return 0;
}
