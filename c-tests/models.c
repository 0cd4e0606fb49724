/* Line physics, atmospheres, derivatives and a sensor against closed forms, in C that runs on every system.
 * The arguments are a file of CO2 lines and the synthetic cross-sections. It prints the vector level. */
#include "check.h"

enum { BINS = 200 };
static const double PI = 3.141592653589793;
static const int32_t CO2 = 2;

static double planck(double nu, double kelvin) { return 1.191042972e-8 * pow(nu, 3) / expm1(1.438776877 * nu / kelvin); }

static void single_precision(void) {
  float x[20], k[20], re[20], im[20];
  for (int i = 0; i < 20; i++) x[i] = 0.25f * (float)i;
  OK(voigt_K_array_f32(20, x, 1, k));
  CLOSE(k[0], exp(1) * erfc(1), 2e-6);
  OK(sivf_faddeeva_array_f32(20, x, 1e-9f, re, im));
  CLOSE(re[4], exp(-1), 2e-6);
  CLOSE(im[4], 2 * 0.5380795069 / sqrt(PI), 2e-6);
  OK(sivf_bar_k_array_f32(20, x, 0, 2, x));
  CLOSE(x[4], sqrt(PI) / 4 * erf(2), 2e-6);
}

/* A Lorentzian with mixing, a chi and limits, at points in no order. */
static void general_sum(void) {
  const double nu[] = {12, 9.5, 3, 10.25}, center = 10, strength = PI, width = 0.5, none = 0, mixing = 0.1, low = 4, one = 1;
  const double offsets[] = {0, 1, 3}, factors[] = {1, 1, 0.25};
  double out[4], slope[4];
  sivf_plan *plan;
  OK(sivf_plan_from_points(4, nu, &plan));
  OK(sivf_plan_set_chi(plan, 0, 3, offsets, factors));
  OK(sivf_absorption_general(plan, 1, &center, &strength, &width, &none, &mixing, &low, NULL, out));
  CLOSE(out[0], 0.5 * (0.5 + 0.2) / 4.25, 1e-6);
  CLOSE(out[1], (0.5 - 0.05) / 0.5, 1e-6);
  CHECK(out[2] == 0);
  OK(sivf_absorption_derivative(plan, 1, &center, &strength, &width, &none, NULL, NULL, NULL, &one, NULL, NULL, NULL,
                                NULL, NULL, slope));
  CLOSE(slope[3], 0.25 / pow(0.3125, 2), 1e-5);
  sivf_plan_free(plan);
}

/* An isothermal enclosure is black, so warming all of it changes the radiance as it does Planck's law. */
static void enclosure(const sivf_lines *lines, const sivf_absorber *absorber) {
  const double heights[] = {0, 5, 20}, atm[] = {1, 0.5, 0.06}, kelvin[] = {270, 270, 270}, fractions[] = {1e-9, 1e-9, 0, 0};
  const double black = 1, grey = 0.4, amount = 0.01, channel = 955;
  const int32_t heat[] = {SIVF_QUANTITY_TEMPERATURE, SIVF_QUANTITY_SURFACE_TEMPERATURE};
  double radiance[BINS], rows[2 * 4][BINS], seen, seen_rows[2 * 4], sum = 0, seen_sum = 0;
  sivf_atmosphere *air;
  sivf_path *path;
  sivf_plan *plan;
  sivf_sensor *sensor;
  OK(sivf_atmosphere_new(3, heights, atm, kelvin, &air));
  OK(sivf_atmosphere_set_gas(air, CO2, 1, &amount));
  OK(sivf_path_new(&path));
  OK(sivf_path_add_surface(path, 270, 1, &black));
  OK(sivf_path_add_reflection(path, air, 40, 0, 20, 270, 1, &grey));
  OK(sivf_path_add_absorber(path, absorber, fractions));
  OK(sivf_plan_new(950, 0.05, BINS, &plan));
  OK(sivf_plan_set_conventions(plan, SIVF_CONVENTIONS_LBLRTM));
  OK(sivf_plan_set_threads(plan, 2));
  OK(sivf_radiance_jacobians(plan, lines, path, NULL, 2, heat, radiance, rows[0]));
  OK(sivf_sensor_new(plan, lines, path, NULL, SIVF_RESPONSE_BOX, 1, 1, &channel, &sensor));
  OK(sivf_sensor_view(sensor, path, 2, heat, &seen, seen_rows));
  for (int row = 0; row < 2 * 4; row++) sum += rows[row][100], seen_sum += seen_rows[row];
  CLOSE(radiance[100], planck(955, 270), 1e-6);
  CLOSE(seen, planck(955, 270), 2e-4);
  CLOSE(sum, (planck(955, 270.01) - planck(955, 269.99)) / 0.02, 1e-5);
  CLOSE(seen_sum, sum, 1e-3);
  OK(sivf_brightness_temperature(1, &channel, radiance + 100, &seen));
  CLOSE(seen, 270, 1e-6);
  sivf_sensor_free(sensor);
  sivf_plan_free(plan);
  sivf_path_free(path);
  sivf_atmosphere_free(air);
}

int main(int argc, char **argv) {
  sivf_lines *lines;
  sivf_absorber *absorber;
  CHECK(argc == 3);
  puts(sivf_vector_level());
  OK(sivf_lines_read(argv[1], &lines));
  OK(sivf_absorber_read(argv[2], &absorber));
  single_precision();
  general_sum();
  enclosure(lines, absorber);
  sivf_absorber_free(absorber);
  sivf_lines_free(lines);
  return 0;
}
