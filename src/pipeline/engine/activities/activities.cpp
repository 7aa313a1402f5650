#include "pipeline/engine/activities/activities.hpp"

namespace thetaset {

Repertoire repertoire_for(const SolveOptions& options) {
  const ActivityKind reduce{"reduce", make_reduce_activity};
  const ActivityKind patches{"patches", make_patch_activity};
  const ActivityKind vfa{"vfa", make_vfa_activity};
  if (options.method == Method::patches) return {{reduce, patches, vfa}};

  Repertoire all{{reduce,
                  {"local-search", make_team_search_activity},
                  {"struction", make_struction_activity},
                  patches,
                  {"local-search", make_local_search_activity},
                  {"search", make_search_activity},
                  {"dive", make_dive_activity},
                  {"sdp", make_sdp_activity},
                  vfa,
                  {"tight-cover", make_tight_cover_activity}},
                 search_if_tiny,
                 options.reductions};
  const std::string_view left_out = THETASET_LEAVE_OUT;
  std::erase_if(all.kinds, [&](const ActivityKind& kind) { return kind.stage == left_out; });
  if (left_out == "branching") all.may_branch = false;
  return all;
}

}  // namespace thetaset
