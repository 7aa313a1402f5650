// What every format's reader reads from. It stands on byte_source.hpp and unicode.hpp, and holds
// the rules that all formats share: line numbers, the memory limit, and the wording of errors and
// warnings.

#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/text/byte_source.hpp"
#include "io/text/read_watch.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// The start of a file, trimmed line by line. It is valid until the file is read further.
struct Sample {
  std::vector<std::string_view> lines;
  bool is_whole_file = false;
  /// What the lines lie in.
  std::string_view text;
};

/// A file as lines of UTF-8, whatever its compression, encoding and line ends. All that the formats
/// say about a file goes through here, so that it names the file and the line.
class TextInput {
 public:
  TextInput(const std::filesystem::path& path, ReadOptions options);
  /// A file that belongs to another, and shares its options and its time limit.
  TextInput(const TextInput& main, const std::filesystem::path& path);
  /// Without `bytes` it serves only for messages and limits.
  TextInput(std::filesystem::path path, ReadOptions options, std::unique_ptr<BufferedSource> bytes);

  const std::filesystem::path& path() const { return path_; }
  /// The name whose extension is a hint: that of the file, or of the member of an archive.
  std::filesystem::path inner_name() const { return member_.empty() ? path_.native() : member_; }
  const ReadOptions& options() const { return options_; }
  int threads() const;
  std::int64_t line_number() const { return line_number_; }
  /// For a reader that takes bytes, and counts their lines itself.
  void set_line_number(std::int64_t line) { line_number_ = line; }

  /// The next line, without its end. It is valid until the next call.
  bool next_line(std::string_view& line);
  /// How the line just read ended: LF, CRLF or CR. It makes that line invalid.
  std::string_view take_line_end();
  /// The next line that is neither blank nor a # or % comment, trimmed.
  bool next_record(std::string_view& line);
  /// The next `count` bytes, or all that are left.
  std::string_view take_bytes(std::size_t count);
  std::string_view take_rest();
  /// The coming bytes, at least `count` unless the file ends first, and how many came before them.
  std::string_view peek(std::size_t count);
  std::uint64_t position();
  /// Passes over whole lines that have been peeked at.
  void skip_lines(std::size_t bytes, std::int64_t lines);
  /// Goes on with `text` instead. Messages call each of its lines a `unit`, a string literal.
  void replace_rest(std::string text, std::string_view unit);
  bool is_rewritten() const { return is_rewritten_; }

  /// The coming lines, enough to tell a format by.
  Sample sample();
  /// The same, but with at least so many lines if some MiB hold them.
  Sample sample_of_lines(std::size_t count);
  /// The coming lines that have arrived; it waits only for the first one that is not blank.
  Sample arrived_lines();

  /// A count in a header.
  std::int64_t count_in(std::string_view word, std::string_view what) const;
  /// The vertex that `word` names, of `count` that are numbered from 1.
  Vertex vertex_in(std::string_view word, Vertex count) const;
  double weight_in(std::string_view word) const;

  /// For each step of a loop that reads no bytes: now and then it checks the time limit.
  void keep_watch() {
    if (++steps_ % 4096 == 0) watch_->check();
  }
  void lift_time_limit() { watch_->lift_time_limit(); }

  /// Each throws ResourceError unless that much fits the limits.
  void require_memory(double bytes, std::string_view purpose) const;
  void require_room_for(std::int64_t vertices, std::int64_t edges) const;

  /// "FILE: line N: message"; line 0 stands for the whole file.
  std::string located(std::int64_t line, std::string_view message) const;
  [[noreturn]] void fail(std::string_view message) const { fail_at(line_number_, message); }
  [[noreturn]] void fail_at(std::int64_t line, std::string_view message) const;
  /// A fault that --lenient turns into a warning.
  void fail_unless_lenient(std::int64_t line, std::string_view cause, std::string_view remedy);
  /// For a header, on `line`, whose count the file does not keep.
  void fail_on_count(std::int64_t line, std::string_view what, std::int64_t declared,
                     std::int64_t found);

  void warn(std::string_view message) { warn_at(line_number_, message); }
  void warn_at(std::int64_t line, std::string_view message);
  /// Only the first call for each `topic`, a string literal, has an effect.
  void warn_once(std::string_view topic, std::string_view message);
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  bool fetch();

  std::filesystem::path path_;
  ReadOptions options_;
  std::shared_ptr<ReadWatch> watch_;
  std::string member_;
  std::unique_ptr<BufferedSource> bytes_;
  std::int64_t line_number_ = 0;
  std::string_view unit_ = "line";
  bool is_rewritten_ = false;
  mutable int threads_ = 0;  // Once they are known.
  std::uint32_t steps_ = 0;
  bool after_carriage_return_ = false;
  std::vector<std::string> warnings_;
  std::vector<std::string_view> warned_topics_;
};

}  // namespace thetaset::io
