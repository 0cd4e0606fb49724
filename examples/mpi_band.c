/* Splits a band's bins over MPI ranks, gathers the radiance on rank 0, and prints it.
 *
 *   mpicc mpi_band.c $(pkg-config --cflags --libs sivf) && mpirun -n 2 ./a.out co2_synthetic.par
 */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "sivf.h"

enum { BINS = 1001 };
static const double FIRST = 900, STEP = 0.1, CUTOFF = 25;

static void check(int32_t status) {
  if (status == SIVF_OK) return;
  fprintf(stderr, "%s\n", sivf_last_error());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

static void radiance_of(const char *file, int start, int count, double *radiance) {
  const int32_t co2 = 2;
  /* A rank reads only the lines that reach its bins, with room for pressure shifts. */
  const double first = FIRST + start * STEP, reach = CUTOFF + 1;
  sivf_lines *lines;
  sivf_plan *plan;
  sivf_path *path;
  check(sivf_lines_read_range(file, first - reach, first + count * STEP + reach, 0, &lines));
  check(sivf_plan_new(first, STEP, count, &plan));
  check(sivf_plan_set_cutoff(plan, CUTOFF));
  check(sivf_path_new(&path));
  check(sivf_path_add_standard_atmosphere(path, 0, 70, 20, 0, 1, &co2));
  check(sivf_radiance(plan, lines, path, NULL, radiance, NULL));
  sivf_path_free(path);
  sivf_plan_free(plan);
  sivf_lines_free(lines);
}

int main(int argc, char **argv) {
  static double part[BINS], whole[BINS];
  int rank, ranks;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  int *starts = malloc(2 * (size_t)ranks * sizeof *starts), *counts = starts + ranks;
  for (int r = 0; r < ranks; r++) {
    starts[r] = r * BINS / ranks;
    counts[r] = (r + 1) * BINS / ranks - starts[r];
  }
  if (counts[rank] > 0) radiance_of(argc > 1 ? argv[1] : NULL, starts[rank], counts[rank], part);
  MPI_Gatherv(part, counts[rank], MPI_DOUBLE, whole, counts, starts, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  for (int j = 0; rank == 0 && j < BINS; j++) printf("%.2f %.10e\n", FIRST + j * STEP, whole[j]);
  free(starts);
  return MPI_Finalize();
}
