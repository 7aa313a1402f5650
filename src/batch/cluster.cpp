#include "batch/cluster.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <string>
#include <thread>

#include "batch/ledger.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"
#include "support/machine.hpp"

namespace thetaset::batch {
namespace {

// A message is a list of texts, each after its length and a colon. An empty list dismisses a rank.
using Message = std::vector<std::string>;
constexpr int kTag = 0;

void send(const Message& message, int rank) {
  std::string bytes;
  for (const std::string& field : message) {
    bytes.append(std::to_string(field.size())).append(":").append(field);
  }
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, rank, kTag, MPI_COMM_WORLD);
}

// MPI's own waiting spins, and would take a core from the ranks that work.
MPI_Status wait_for_message(int rank) {
  // The pause doubles up to this, so a short job is answered soon and a long one costs few polls.
  constexpr std::chrono::microseconds kLongestPause{2000};
  MPI_Status status;
  for (std::chrono::microseconds pause{5};; pause = std::min(2 * pause, kLongestPause)) {
    int has_arrived = 0;
    MPI_Iprobe(rank, kTag, MPI_COMM_WORLD, &has_arrived, &status);
    if (has_arrived != 0) return status;
    std::this_thread::sleep_for(pause);
  }
}

Message receive(const MPI_Status& status) {
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  std::string bytes(size, '\0');
  MPI_Recv(bytes.data(), size, MPI_CHAR, status.MPI_SOURCE, kTag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  Message message;
  for (std::size_t at = 0; at < bytes.size(); at += message.back().size()) {
    const std::size_t length = std::strtoull(&bytes[at], nullptr, 10);
    at = bytes.find(':', at) + 1;
    message.push_back(bytes.substr(at, length));
  }
  return message;
}

Message message_of(const Job& job) {
  using std::to_string;
  return {job.path,
          job.resolved,
          to_string(job.digest),
          to_string(job.bytes),
          to_string(job.index),
          to_string(job.line_number),
          job.line};
}

Message message_of(const Outcome& outcome) {
  Message fields{outcome.json, outcome.status};
  fields.insert(fields.end(), outcome.messages.begin(), outcome.messages.end());
  return fields;
}

Outcome outcome_in(const Message& fields) {
  return {fields[0], fields[1], {fields.begin() + 2, fields.end()}};
}

Job job_in(const Message& fields) {
  return {fields[0],
          fields[1],
          std::stoull(fields[2]),
          std::stoull(fields[3]),
          std::stoll(fields[4]),
          std::stoll(fields[5]),
          fields[6]};
}

}  // namespace

Cluster::Cluster(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  // The ranks must agree, or some would wait for others that have left.
  int least_provided = 0;
  MPI_Allreduce(&provided, &least_provided, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  allows_threads_ = least_provided >= MPI_THREAD_FUNNELED;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
  const int is_worker = is_coordinator() ? 0 : 1;
  MPI_Allreduce(&is_worker, &workers_on_this_machine_, 1, MPI_INT, MPI_SUM, machine);
  MPI_Comm_free(&machine);
}

Cluster::~Cluster() { MPI_Finalize(); }

BatchSummary Cluster::coordinate(const std::vector<std::filesystem::path>& paths,
                                 const BatchOptions& options) {
  const DefaultFloatMode float_mode;
  if (size_ == 1) return run_batch(paths, options);
  Ledger ledger(paths, options);
  std::vector<Job> job_of_rank(size_);
  const auto hand_out = [&](int rank) {
    std::optional<Job> job = ledger.next_job();
    if (!job) return;
    send(message_of(*job), rank);
    job_of_rank[rank] = std::move(*job);
    ++busy_ranks_;
  };
  const int workers = options.jobs > 0 ? std::min(options.jobs, size_ - 1) : size_ - 1;
  for (int rank = 1; rank <= workers; ++rank) hand_out(rank);
  while (busy_ranks_ > 0) {
    const MPI_Status status = wait_for_message(MPI_ANY_SOURCE);
    const Outcome outcome = outcome_in(receive(status));
    --busy_ranks_;
    THETASET_ASSERT(busy_ranks_ >= 0);
    ledger.record(job_of_rank[status.MPI_SOURCE], outcome);
    hand_out(status.MPI_SOURCE);
  }
  return ledger.finish();
}

void Cluster::dismiss(int exit_code) const {
  if (busy_ranks_ > 0) MPI_Abort(MPI_COMM_WORLD, exit_code);
  for (int rank = 1; rank < size_; ++rank) send({}, rank);
}

void Cluster::serve(const BatchOptions& options) const {
  const DefaultFloatMode float_mode;
  // The launcher may have bound this rank to its own cores, or left all ranks on all of them.
  const int machine_threads = options.run.threads > 0
                                  ? options.run.threads
                                  : static_cast<int>(std::thread::hardware_concurrency());
  const int threads =
      std::clamp(machine_threads / workers_on_this_machine_, 1, available_threads());
  const std::uint64_t memory = Budget(options.run).memory() / workers_on_this_machine_;
  for (Message message; !(message = receive(wait_for_message(0))).empty();) {
    const Job job = job_in(message);
    Outcome outcome;
    try {
      const Budget budget = job_budget(options, threads, memory);
      outcome = run_job(job, read_job(job, options, memory, budget.threads()), options, budget);
    } catch (const std::exception&) {
      outcome = failed_job(job);
    }
    send(message_of(outcome), 0);
  }
}

}  // namespace thetaset::batch
