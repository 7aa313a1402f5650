// The scheduler of thetaset-mpi. It takes jobs from the same Ledger as a batch on one machine, and
// sends each to a rank that is free. Only rank 0 writes results, so a job that dies anywhere leaves
// a file from which the next run goes on.

#pragma once

#include <filesystem>
#include <vector>

#include "thetaset/batch.hpp"

namespace thetaset::batch {

/// This process's part in an MPI job. Rank 0 keeps the results file and hands out graphs; each
/// other rank solves one at a time. MPI is initialised for the life of this object.
class Cluster {
 public:
  Cluster(int& argc, char**& argv);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  bool is_coordinator() const { return rank_ == 0; }
  /// Whether MPI lets every rank run threads beside the one that calls it. If not, no rank may go
  /// on: even a run with one thread has others that watch for signals and wait for long calls.
  bool allows_threads() const { return allows_threads_; }

  /// On rank 0: as run_batch().
  BatchSummary coordinate(const std::vector<std::filesystem::path>& paths,
                          const BatchOptions& options);
  /// On rank 0, last of all. If some rank is still at work, it ends the job with `exit_code`.
  void dismiss(int exit_code) const;

  /// On the other ranks: runs jobs until dismiss(). The ranks of one machine share the threads and
  /// the memory limit of `options`.
  void serve(const BatchOptions& options) const;

 private:
  bool allows_threads_ = false;
  int rank_ = 0;
  int size_ = 1;
  int workers_on_this_machine_ = 0;
  int busy_ranks_ = 0;
};

}  // namespace thetaset::batch
