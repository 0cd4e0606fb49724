/* A synthetic half orbit from pole to pole, and an instrument in the manner of Argus 1000. */
#ifndef SCENE_H
#define SCENE_H

#include "sivf.h"

enum { CO2, CH4, ALBEDO, UNKNOWNS, CHANNELS = 40, SOUNDINGS = 60, LEVELS = 50 };

/* What is known on board, from a weather forecast and a map. */
typedef struct {
  double sun_zenith, km[LEVELS], atm[LEVELS], kelvin[LEVELS];
  /* Water's mole fraction, and those of CO2 and CH4 over their values at sea level. */
  double gases[3][LEVELS];
  int levels;
} scene;

/* Ends the program with the library's message if a call failed. */
void check(int32_t status);
/* The latitude of a sounding, in degrees. */
double latitude_of(int sounding);
scene scene_at(double latitude, double ground_km, double sun_zenith);
scene scene_of(int sounding);
/* The state has CO2 and CH4 in ppm, and the albedo. */
sivf_path *path_through(const scene *known, const double *state);

#endif
