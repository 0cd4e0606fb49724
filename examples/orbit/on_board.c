/* On board: loads a sensor, and retrieves CO2, CH4 and the albedo from each spectrum. It reads no lines.
 *
 *   on_board SENSOR.nc SPECTRA.txt TRACK.svg
 */
#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "plot.h"
#include "scene.h"

enum { MOST_STEPS = 10 };
static const double GUESS[UNKNOWNS] = {410, 1.85, 0.2};
static const int32_t QUANTITIES[UNKNOWNS] = {2, 6, SIVF_QUANTITY_EMISSIVITY};

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

/* One Gauss-Newton step in the logarithms of the radiance and of the unknowns. Returns its size. */
static double improve(sivf_sensor *sensor, const scene *known, const double *measured, double *state) {
  static double rows[UNKNOWNS * 2 * LEVELS][CHANNELS];
  double seen[CHANNELS], normal[UNKNOWNS][UNKNOWNS + 1] = {{0}}, largest = 0;
  sivf_path *path = path_through(known, state);
  const int cells = (int)sivf_path_row_count(path);
  check(sivf_sensor_view(sensor, path, UNKNOWNS, QUANTITIES, seen, rows[0]));
  sivf_path_free(path);
  for (int j = 0; j < CHANNELS; j++) {
    double slopes[UNKNOWNS + 1] = {[UNKNOWNS] = log(measured[j] / seen[j])};
    for (int i = 0; i < UNKNOWNS * cells; i++) slopes[i / cells] += rows[i][j] / seen[j];
    slopes[ALBEDO] *= -state[ALBEDO];
    for (int k = 0; k < UNKNOWNS; k++) {
      for (int m = 0; m <= UNKNOWNS; m++) normal[k][m] += slopes[k] * slopes[m];
    }
  }
  /* Gauss-Jordan. A slight damping holds an unknown that the lines say nothing of. */
  for (int k = 0; k < UNKNOWNS; k++) {
    normal[k][k] += 1e-9;
    for (int i = 0; i < UNKNOWNS; i++) {
      const double factor = i == k ? 0 : normal[i][k] / normal[k][k];
      for (int m = 0; m <= UNKNOWNS; m++) normal[i][m] -= factor * normal[k][m];
    }
  }
  for (int k = 0; k < UNKNOWNS; k++) {
    state[k] *= exp(normal[k][UNKNOWNS] / normal[k][k]);
    if (k != ALBEDO) largest = fmax(largest, fabs(normal[k][UNKNOWNS] / normal[k][k]));
  }
  return largest;
}

int main(int argc, char **argv) {
  double truths[UNKNOWNS][SOUNDINGS], estimates[UNKNOWNS][SOUNDINGS], worst[UNKNOWNS] = {0}, spent = 0;
  sivf_sensor *sensor;
  if (argc != 4) return fputs("usage: on_board SENSOR.nc SPECTRA.txt TRACK.svg\n", stderr), 2;
  check(sivf_sensor_read(argv[1], &sensor));
  if (sivf_sensor_channel_count(sensor) != CHANNELS) return fputs("orbit: the sensor has other channels\n", stderr), 1;
  FILE *spectra = fopen(argv[2], "r");
  if (!spectra) return perror(argv[2]), 1;
  for (int sounding = 0; sounding < SOUNDINGS; sounding++) {
    double row[UNKNOWNS + CHANNELS], state[UNKNOWNS];
    for (int i = 0; i < UNKNOWNS + CHANNELS; i++) {
      if (fscanf(spectra, "%lf", &row[i]) != 1) return fprintf(stderr, "orbit: %s is too short\n", argv[2]), 1;
    }
    const scene known = scene_of(sounding);
    const double start = milliseconds();
    memcpy(state, GUESS, sizeof GUESS);
    /* What a step leaves is about its square. */
    for (int steps = 1; improve(sensor, &known, row + UNKNOWNS, state) > 2e-3; steps++) {
      if (steps == MOST_STEPS) return fputs("orbit: a fit did not converge\n", stderr), 1;
    }
    spent += milliseconds() - start;
    for (int k = 0; k < UNKNOWNS; k++) {
      truths[k][sounding] = row[k];
      estimates[k][sounding] = state[k];
      worst[k] = fmax(worst[k], fabs(state[k] - row[k]));
    }
  }
  fclose(spectra);
  sivf_sensor_free(sensor);
  printf("Worst errors without noise: CO2 %.3f ppm and CH4 %.2f ppb.\n", worst[CO2], 1e3 * worst[CH4]);
  printf("One retrieval took %.2f ms, with making its paths. %s shows the track.\n", spent / SOUNDINGS, argv[3]);
  const curve co2[] = {{"truth", "#999999", truths[CO2]}, {"estimate", "#0072b2", estimates[CO2]}};
  const curve ch4[] = {{"truth", "#999999", truths[CH4]}, {"estimate", "#0072b2", estimates[CH4]}};
  const panel panels[] = {{"CO2 (ppm)", co2, 2}, {"CH4 (ppm)", ch4, 2}};
  const double edge = 0.5 * (latitude_of(SOUNDINGS) + latitude_of(SOUNDINGS - 1));
  return plot_against(argv[3], "Latitude (degrees)", -edge, edge, SOUNDINGS, panels, 2) ? perror(argv[3]), 1 : 0;
}
