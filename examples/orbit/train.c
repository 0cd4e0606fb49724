/* On the ground: trains and saves a sensor, and simulates an orbit's spectra by the full calculation.
 *
 *   train SENSOR.nc SPECTRA.txt LINES.par...
 */
#include <math.h>
#include <stdio.h>

#include "scene.h"

enum { BINS = 6000, EXAMPLES = 12 };
/* The Sun fills 6.8e-5 sr, and a matt ground spreads its light over pi. */
static const double SUN_SHARE = 2e-5, TOLERANCE = 3e-4;

static sivf_lines *read_lines(int count, char **files) {
  sivf_lines *own, *rest, *all;
  check(sivf_lines_read_range(files[0], 5870, 6530, 0, &own));
  if (count == 1) return own;
  check(sivf_lines_merge(own, rest = read_lines(count - 1, files + 1), &all));
  sivf_lines_free(own);
  sivf_lines_free(rest);
  return all;
}

/* Each is 6 nm wide. */
static sivf_channels *argus_channels(void) {
  sivf_channels *channels;
  check(sivf_channels_new(&channels));
  for (int j = 0; j < CHANNELS; j++) {
    const double center = 5950 + 12.5 * j, fwhm = 6e-7 * center * center;
    check(sivf_channels_add(channels, SIVF_RESPONSE_GAUSSIAN, 1, &center, &fwhm));
  }
  return channels;
}

/* All are at sea level, since training varies the terrain itself. */
static sivf_ensemble *examples(void) {
  const double usual[UNKNOWNS] = {420, 1.9, 0.2};
  sivf_ensemble *ensemble;
  check(sivf_ensemble_new(&ensemble));
  for (int i = 0; i < EXAMPLES; i++) {
    const scene known = scene_at(-80 + 160.0 * i / (EXAMPLES - 1), 0, 80.0 * (5 * i % EXAMPLES) / (EXAMPLES - 1));
    sivf_path *path = path_through(&known, usual);
    check(sivf_ensemble_add(ensemble, path));
    sivf_path_free(path);
  }
  return ensemble;
}

int main(int argc, char **argv) {
  static double sun[BINS], radiance[BINS];
  if (argc < 4) return fputs("usage: train SENSOR.nc SPECTRA.txt LINES.par...\n", stderr), 2;
  sivf_lines *lines = read_lines(argc - 3, argv + 3);
  sivf_channels *channels = argus_channels();
  sivf_ensemble *ensemble = examples();
  sivf_plan *plan;
  sivf_sensor *sensor;
  double error, seen[CHANNELS];
  check(sivf_plan_new(5895.05, 0.1, BINS, &plan));
  check(sivf_plan_set_threads(plan, 0));
  check(sivf_planck_source(plan, 5772, SUN_SHARE, sun));
  check(sivf_sensor_train(plan, lines, channels, ensemble, sun, TOLERANCE, &sensor));
  check(sivf_sensor_error(sensor, &error));
  check(sivf_sensor_write(sensor, argv[1]));
  printf("%s has a sensor for %ld lines, which errs by up to %.1e.\n", argv[1], (long)sivf_lines_count(lines), error);

  /* A row has the truth, and then the channels. */
  FILE *spectra = fopen(argv[2], "w");
  if (!spectra) return perror(argv[2]), 1;
  for (int sounding = 0; sounding < SOUNDINGS; sounding++) {
    const double latitude = latitude_of(sounding), plume = exp(-pow((latitude - 35) / 8, 2));
    const double truth[] = {421 + latitude / 25 + 6 * plume, 1.9 + latitude / 900, 0.25 + 0.15 * sin(latitude / 7)};
    const scene known = scene_of(sounding);
    sivf_path *path = path_through(&known, truth);
    check(sivf_radiance(plan, lines, path, sun, radiance, NULL));
    check(sivf_channels_apply(channels, plan, 1, radiance, seen));
    for (int k = 0; k < UNKNOWNS; k++) fprintf(spectra, "%.9g ", truth[k]);
    for (int j = 0; j < CHANNELS; j++) fprintf(spectra, "%.9g%c", seen[j], j + 1 < CHANNELS ? ' ' : '\n');
    sivf_path_free(path);
  }
  sivf_sensor_free(sensor);
  sivf_plan_free(plan);
  sivf_ensemble_free(ensemble);
  sivf_channels_free(channels);
  sivf_lines_free(lines);
  return fclose(spectra) ? perror(argv[2]), 1 : 0;
}
