// Python's keyword arguments as the option structs of the C++ interface, with an error that names
// the keyword where one is unknown or has the wrong type.

#pragma once

#include "casters.hpp"
#include "thetaset/io.hpp"
#include "thetaset/options.hpp"
#include "thetaset/vfa.hpp"

namespace thetaset::python {

/// The keyword arguments of one call. Each is used once, by the field of its name.
class Keywords {
 public:
  explicit Keywords(const py::dict& given) : left_(given.attr("copy")()) {}

  /// Each throws InputError for a value of the wrong type. None leaves the default.
  void fill(ReadOptions& options);
  void fill(RunOptions& options);
  void fill(ThetaOptions& options);
  void fill(RoundingOptions& options);
  void fill(Restriction& restriction);
  void fill(SolveOptions& options);
  void fill(EnumerateOptions& options);
  void fill(LookaheadOptions& options);

  /// Raises TypeError for a keyword that no field has taken.
  void finish() const;

 private:
  template <typename Field>
  void take(const char* name, Field& field, const char* rule);
  template <typename Enum>
  void take_name(const char* name, Enum& field, Enum last);

  py::dict left_;
};

template <typename Options>
Options options_from(const py::dict& given) {
  Options options;
  Keywords keywords(given);
  keywords.fill(options);
  keywords.finish();
  return options;
}

}  // namespace thetaset::python
