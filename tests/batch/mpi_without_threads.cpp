// Linked into a copy of thetaset-mpi, through MPI's profiling interface: the last rank is told that
// MPI provides no threads.

#include <mpi.h>

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  const int status = PMPI_Init_thread(argc, argv, required, provided);
  int rank = 0;
  int size = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  PMPI_Comm_size(MPI_COMM_WORLD, &size);
  if (rank == size - 1) *provided = MPI_THREAD_SINGLE;
  return status;
}
