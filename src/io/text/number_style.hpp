// Numbers as people write them: 1,250.50, 1.250,50 or 1 250,5. One such as 1,250 is about one in
// Paris and over a thousand in London, so it is read only where the other numbers show which.

#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace thetaset::io {

class NumberStyle {
 public:
  /// Semicolons between the cells are a sign of decimal commas.
  explicit NumberStyle(char separator) : has_semicolons_(separator == ';') {}

  /// Notes what a number shows of the marks. Returns whether its meaning depends on the others.
  bool observe(std::string_view number);

  /// The number with no mark but a decimal point; nothing if the file leaves its meaning open.
  /// Text that is no number comes back as it is.
  std::optional<std::string> plain(std::string_view number) const;

 private:
  bool has_semicolons_;
  bool has_decimal_points_ = false;
  bool has_decimal_commas_ = false;
};

/// Whether the text is a number in any of these styles.
bool is_styled_number(std::string_view text);

}  // namespace thetaset::io
