// The two ways in which a check ends early: the proof is wrong, or there is no time for a verdict.

#pragma once

#include <stdexcept>

#include "support/budget.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {

/// Why a certificate proves nothing. verify() turns it into its verdict.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void reject_unless(bool condition, const char* reason) {
  if (!condition) throw Rejection(reason);
}

/// A check that was cut short says nothing about the certificate.
inline void throw_if_expired(const Budget& budget) {
  if (budget.interrupted()) throw ResourceError("interrupted before the certificate was checked");
  if (budget.expired()) {
    throw ResourceError("the time limit came before the certificate was checked; allow more time");
  }
}

}  // namespace thetaset
