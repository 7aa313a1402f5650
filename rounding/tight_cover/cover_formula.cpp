#include "rounding/tight_cover/cover_formula.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <mutex>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// What CaDiCaL's solve() returns.
constexpr int kSatisfiable = 10;
constexpr int kUnsatisfiable = 20;

// Slices double, so that a graph which something else soon solves pays little for the first ones.
constexpr int kFirstSliceConflicts = 100;
constexpr int kMostSliceConflicts = 3200;
// Each full slice opens with the solver's own random walk, which takes about a third of its time.
// The walk solves formulas on which learning stalls, and the other way round.
constexpr int kWalkStepsPerConflict = 160;

// The solver tells neither its time nor its steps, so these are fitted to what can be seen.
constexpr double kSecondsPerClause = 3e-7;
constexpr double kSecondsPerConflict = 1.5e-5;
constexpr double kSecondsPerPoll = 1e-5;
constexpr double kFormulaBaseBytes = 2e7;
constexpr double kFormulaBytesPerItem = 300;

// CaDiCaL polls it after a fixed number of its own steps, so the polls also count its work.
class BudgetPoll final : public CaDiCaL::Terminator {
 public:
  explicit BudgetPoll(const Budget& budget) : budget_(budget) {}

  bool terminate() override {
    ++polls_;
    return budget_.expired();
  }
  double polls() const { return static_cast<double>(polls_); }

 private:
  const Budget& budget_;
  std::int64_t polls_ = 0;
};

// CaDiCaL's constructor writes a table of options that all its solvers share.
std::unique_ptr<CaDiCaL::Solver> make_sat_solver(std::uint64_t seed) {
  static std::mutex constructing;
  const std::scoped_lock lock(constructing);
  auto solver = std::make_unique<CaDiCaL::Solver>();
  solver->set("quiet", 1);
  solver->set("profile", 0);
  solver->set("factor", 0);  // Where it exists, it invents variables whose numbers we would reuse.
  solver->set("walkmineff", kWalkStepsPerConflict * kMostSliceConflicts);
  solver->set("seed", static_cast<int>(seed >> 34));  // It takes numbers up to 2·10⁹.
  return solver;
}

// CaDiCaL 3 has renamed reserve.
void declare_variables(auto& solver, int count) {
  if constexpr (requires { solver.resize(count); }) {
    solver.resize(count);
  } else {
    solver.reserve(count);
  }
}

}  // namespace

// The formula in the solver. Variable v + 1 says that vertex v is chosen.
class CoverFormula::Clauses {
 public:
  Clauses(Vertex vertex_count, int slack, std::uint64_t seed)
      : solver_(make_sat_solver(seed)), variables_(vertex_count), lost_(slack) {
    declare_variables(*solver_, vertex_count);
  }

  static int chosen(Vertex v) { return v + 1; }

  void add(std::span<const int> literals) {
    for (const int literal : literals) solver_->add(literal);
    solver_->add(0);
    ++count_;
  }
  void add(std::initializer_list<int> literals) { add(std::span(literals)); }

  /// A clause that may fail, at the cost of so many steps of the slack.
  void add_at_cost(std::vector<int> literals, Units cost) {
    if (cost <= std::ssize(lost_)) {
      literals.push_back(++variables_);
      count_loss(literals.back(), static_cast<int>(cost));
    }
    add(literals);
  }

  CaDiCaL::Solver& solver() { return *solver_; }
  double count() const { return static_cast<double>(count_); }

 private:
  // One more link of a sequential counter.
  void count_loss(int fails, int cost) {
    const std::vector<int> before = lost_;
    const int slack = static_cast<int>(lost_.size());
    for (int& variable : lost_) variable = ++variables_;
    for (int k = 0; k < slack; ++k) {
      if (k < cost) add({-fails, lost_[k]});
      if (before[k] == 0) continue;
      add({-before[k], lost_[k]});
      if (k + cost < slack) {
        add({-before[k], -fails, lost_[k + cost]});
      } else {
        add({-before[k], -fails});
      }
    }
  }

  std::unique_ptr<CaDiCaL::Solver> solver_;
  int variables_;
  // Entry k is the variable "the clauses so far lose more than k steps", or 0 before the first.
  std::vector<int> lost_;
  std::int64_t count_ = 0;
};

CoverFormula::CoverFormula(const Graph& graph, std::span<const Units> weights,
                           const CliqueCover& cover, int slack, std::uint64_t seed)
    : graph_(graph), clauses_(std::make_unique<Clauses>(graph.vertex_count(), slack, seed)) {
  constexpr std::int64_t kSeveral = -1;
  const Units step = granularity(weights);
  std::vector<Units> covered(weights.size());
  std::vector<std::int64_t> only_clique(weights.size());
  for (std::int64_t c = 0; c < std::ssize(cover.amounts); ++c) {
    THETASET_ASSERT(cover.amounts[c] % step == 0);
    if (cover.amounts[c] == 0) continue;
    std::vector<int> members;
    for (const Vertex v : cover.cliques[c]) {
      members.push_back(Clauses::chosen(v));
      only_clique[v] = covered[v] == 0 ? c : kSeveral;
      covered[v] += cover.amounts[c];
    }
    clauses_->add_at_cost(std::move(members), cover.amounts[c] / step);
  }
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const Units excess = covered[v] - weights[v];
    if (excess > 0) clauses_->add_at_cost({-Clauses::chosen(v)}, excess / step);
  }
  // Of two vertices that serve one clique alone, search() can drop either. Without a clause between
  // them, the solver eliminates far more variables.
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    if (only_clique[u] != kSeveral && only_clique[u] == only_clique[v]) return;
    clauses_->add({-Clauses::chosen(u), -Clauses::chosen(v)});
  });
  work_ = kSecondsPerClause * clauses_->count();
}

CoverFormula::~CoverFormula() = default;

double CoverFormula::bytes(const Graph& graph, int slack) {
  return kFormulaBaseBytes +
         kFormulaBytesPerItem * (size_of(graph) + 2.0 * slack * graph.vertex_count());
}

std::optional<std::vector<Vertex>> CoverFormula::search(const Budget& budget) {
  CaDiCaL::Solver& solver = clauses_->solver();
  BudgetPoll poll(budget);
  solver.connect_terminator(&poll);
  conflicts_ = std::clamp(2 * conflicts_, kFirstSliceConflicts, kMostSliceConflicts);
  solver.limit("conflicts", conflicts_);
  solver.limit("localsearch", conflicts_ == kMostSliceConflicts ? 1 : 0);
  const int answer = solver.solve();
  solver.disconnect_terminator();
  work_ += kSecondsPerPoll * poll.polls() + kSecondsPerClause * clauses_->count();
  if (answer != kSatisfiable && answer != kUnsatisfiable) work_ += kSecondsPerConflict * conflicts_;
  is_refuted_ = answer == kUnsatisfiable;
  if (answer != kSatisfiable) return std::nullopt;
  std::vector<Vertex> chosen;
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    if (solver.val(Clauses::chosen(v)) > 0) chosen.push_back(v);
  }
  return extend_greedily(graph_, {}, chosen);
}

}  // namespace thetaset
