// Cyclic struction inside one window.
//
// Two rules do all the work. An exchange drops a vertex that a neighbour can always replace, and a
// struction replaces N[v] by a clique that stands for the stable sets of N(v). To settle the window
// is to apply them wherever they shrink it. An attempt applies a struction that does not shrink
// it, settles it, and is undone unless the window has become smaller.
//
// Each vertex waits for a level: 0 if the rules have yet to see it as it is, and otherwise the
// least at which an attempt there is worth making. A higher level lets an attempt grow more.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "checker/steps.hpp"
#include "reduce/stable_sets.hpp"
#include "reduce/window.hpp"
#include "support/budget.hpp"

namespace thetaset {

using Level = std::uint8_t;
/// The level for which a vertex waits after its attempt has failed.
inline constexpr Level kNoLevel = UINT8_MAX;

/// The steps made in a window, in its numbers, with what Kernel keeps beside them.
struct WindowLog {
  StepLog steps;
  VertexLists surroundings;
  Units offset = 0;
};

/// What one run in a window may do.
struct WindowLimits {
  Level level = 0;
  /// It starts no attempt after this much work.
  std::int64_t work = 0;
  /// By how much the total weight may rise.
  Units added_weight = 0;
};

class WindowReducer {
 public:
  /// Empties the window and the log.
  void reset(Slot capacity);
  /// Attempts are made only at central vertices, which lie far enough from the border.
  void load_vertex(Units weight, Level level, bool is_inner, bool is_central);
  /// A hub is an inner vertex of no window: it has too many neighbours, or some in another region.
  void mark_hub(Slot v) { hubs_.push_back(v); }
  /// Each edge once.
  void load_edge(Slot u, Slot v) { window_.connect(u, v); }

  /// The first vertex loaded is the centre, and is seen first.
  void run(const WindowLimits& limits, const Budget& budget);

  const Window& window() const { return window_; }
  const WindowLog& log() const { return log_; }
  Level level(Slot v) const { return levels_[v]; }
  /// About the number of words read since reset().
  std::int64_t work() const { return work_ + sets_.work(); }

 private:
  Slot wake_unseen(Slot next);
  bool collect_due(Level highest);
  void attempt(Slot v, Level highest);
  Slot find_sequel(Level highest);
  void settle();
  void keep_changes();
  void undo_changes();
  bool must_stop();

  bool can_remove_around(Slot v) const;
  void exchange_for(Slot u);
  bool outweighs_rest(Slot v, Units spare);
  Slot heaviest_of_rest();
  void cover_by_clique(Slot first);
  bool find_sets(Slot v, std::int64_t most);
  void apply_struction(Slot v);
  void wake(Slot v);
  void remove(Slot v);

  Window window_;
  StableSets sets_;
  WindowLog log_;
  std::vector<Level> levels_;
  std::vector<char> is_central_;
  std::vector<Slot> hubs_;

  // The vertices whose neighbours have changed: since the last commit, since exchanges were tried
  // there, and since a struction was.
  std::vector<SlotWord> touched_;
  std::vector<SlotWord> exchange_due_;
  std::vector<SlotWord> struction_due_;
  std::size_t kept_steps_ = 0;
  Units kept_offset_ = 0;

  const Budget* budget_ = nullptr;
  Units most_weight_ = 0;
  std::int64_t work_ = 0;
  std::int64_t last_work_ = 0;  // At which settle() gives up.
  std::int64_t next_poll_ = 0;
  bool is_expired_ = false;

  // Scratch space.
  std::vector<Slot> due_;
  std::vector<std::pair<Slot, Slot>> by_degree_;
  std::vector<Slot> slots_;
  std::vector<Vertex> listed_;
  std::vector<Vertex> positions_;
  std::vector<Vertex> table_;
  PackedSlots around_;  // N(u) in exchange_for(). The next two are in its words.
  std::vector<SlotWord> rest_;
  std::vector<SlotWord> joinable_;
};

}  // namespace thetaset
