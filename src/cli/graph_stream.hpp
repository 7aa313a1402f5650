// How a command gets its graphs. A file may hold several, and a pipe may deliver them one by one.

#pragma once

#include <functional>

#include "arguments.hpp"
#include "console.hpp"

namespace thetaset::cli {

/// Calls visit() for each graph of the GRAPH argument, after printing its warnings, until a signal
/// comes. If `single_use` names something that serves one graph only, a second graph is refused.
void for_each_graph(const Arguments& arguments, Console& console, std::string_view single_use,
                    const std::function<void(const GraphFile&)>& visit);

}  // namespace thetaset::cli
