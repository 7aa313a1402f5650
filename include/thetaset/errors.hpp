// The exceptions by which the library reports bad input and a lack of resources. It never prints or
// exits.

#pragma once

#include <stdexcept>

namespace thetaset {

/// A graph, file or option that cannot be used. The message names the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Memory, disk space or a stated limit ran out.
class ResourceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace thetaset
