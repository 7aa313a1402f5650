#include <array>

#include "thetaset/results.hpp"

namespace thetaset {
namespace {

// The names stand in the order of the enumerators.
template <typename Enum, typename... Names>
std::string_view name_of(Enum value, Names... names) {
  return std::array{names...}.at(static_cast<std::size_t>(value));
}

}  // namespace

std::string_view to_string(Proof proof) {
  return name_of(proof, "combinatorial", "search", "cholesky", "lanczos");
}
std::string_view to_string(ThetaStatus status) {
  return name_of(status, "converged", "stalled", "rank_limit", "memory_limit", "time_limit",
                 "interrupted");
}
std::string_view to_string(SolveStatus status) {
  return name_of(status, "optimal", "finished", "time_limit", "interrupted");
}
std::string_view to_string(EnumerateStatus status) {
  return name_of(status, "complete", "limit", "time_limit", "interrupted");
}
std::string_view to_string(Solver solver) {
  return name_of(solver, "auto", "low-rank", "dense", "interior-point");
}
std::string_view to_string(Method method) {
  return name_of(method, "auto", "vfa", "lookahead", "benson-ye", "patches");
}

}  // namespace thetaset
