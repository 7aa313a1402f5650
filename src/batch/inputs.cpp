#include "batch/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/detection/detect.hpp"
#include "io/formats/readers.hpp"
#include "io/text/output_file.hpp"
#include "io/text/text_input.hpp"
#include "io/text/words.hpp"
#include "support/budget.hpp"
#include "support/threads.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::batch {
namespace {

namespace fs = std::filesystem;

bool path_exists(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// An entry of a list is relative to the list, or else to the working folder.
fs::path listed_path(const fs::path& list, std::string_view entry) {
  const fs::path beside = list.parent_path() / entry;
  return path_exists(beside) || !path_exists(entry) ? beside : fs::path(entry);
}

bool is_list_of_files(const fs::path& path) {
  if (path.extension() == ".list") return true;
  if (format_of_path(path)) return false;
  try {
    io::TextInput input(path, {});
    std::string_view line;
    return input.next_record(line) && line.find('\0') == std::string_view::npos &&
           !io::to_integer(line) && path_exists(listed_path(path, line));
  } catch (const std::runtime_error&) {
    return false;  // It gets its error line as a graph.
  }
}

template <typename Use>
void for_each_block(const fs::path& path, const std::stop_token& stop, Use use) {
  try {
    const auto watch = std::make_shared<io::ReadWatch>(ReadOptions{.stop = stop}, path);
    const auto source = io::open_source(path, watch);
    for (auto block = source->peek(1); !block.empty(); block = source->peek(1)) {
      use(block);
      source->skip(block.size());
    }
  } catch (const ReadingStopped&) {
    return;  // The batch ends before it starts a job.
  }
}

// A folder of graphs may also hold results, certificates and settings.
bool is_other_json(const fs::path& path) {
  if (!io::is_word(path.extension().native(), ".json")) return false;
  try {
    if (!fs::is_regular_file(path)) return true;
    io::TextInput input(path, {});
    return !io::holds_json_graph(input);
  } catch (const std::runtime_error&) {
    return true;
  }
}

void survey(Input& file, const BatchOptions& options) {
  try {
    std::uint64_t digest = digest_of({});
    for_each_block(file.resolved, options.run.stop, [&](std::string_view block) {
      digest = digest_of(block, digest);
      file.bytes += block.size();
    });
    file.digest = digest;
    io::TextInput input(file.resolved, options.read);
    if (!io::holds_many_graphs(io::detect_format(input))) return;
    std::size_t count = 0;
    for (std::string_view line;
         io::next_graph6_line(input, line) && !options.run.stop.stop_requested();)
      ++count;
    file.has_many = count > 0;
    file.done.resize(std::max<std::size_t>(count, 1));
  } catch (const std::runtime_error&) {
    return;  // Its job will meet the same fault, and report it.
  }
}

}  // namespace

Inputs::PipeCopies::~PipeCopies() {
  for (const std::string& path : paths) unlink(path.c_str());
}

Inputs::Inputs(const std::vector<fs::path>& paths, const BatchOptions& options)
    : options_(options) {
  for (const fs::path& own :
       {options.results, options.csv, options.certificates, options.checkpoints,
        options.read.weights, options.keep, options.exclude}) {
    if (!own.empty()) own_files_.push_back(resolved_path(own));
  }
  for (const fs::path& path : paths) add(path, true);
  if (files_.empty()) throw InputError("the batch has no graph files; check its folders and lists");

  const auto by_file = [](const Input& a, const Input& b) { return a.resolved < b.resolved; };
  const auto same_file = [](const Input& a, const Input& b) { return a.resolved == b.resolved; };
  std::stable_sort(files_.begin(), files_.end(), by_file);
  files_.erase(std::unique(files_.begin(), files_.end(), same_file), files_.end());
  run_tasks(files_.size(), Budget(options.run).threads(), [&](std::size_t i) {
    if (!options.run.stop.stop_requested()) survey(files_[i], options);
  });
  std::stable_sort(files_.begin(), files_.end(), [](const Input& a, const Input& b) {
    return a.bytes / a.done.size() > b.bytes / b.done.size();
  });
}

void Inputs::add(const fs::path& path, bool may_be_list) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (path == "-" || fs::is_fifo(status)) return add_pipe(path);
  if (fs::is_directory(status)) return add_folder(path);
  if (may_be_list && !fs::exists(status) && path.native().starts_with('@')) {
    return add_list(path.native().substr(1));
  }
  std::string resolved = resolved_path(path);
  if (resolved == resolved_path(options_.results)) return;  // As from a second `batch *`.
  if (!options_.csv.empty() && resolved == resolved_path(options_.csv)) {
    throw InputError(path.string() + ": is both a graph and the --csv table; choose another name");
  }
  if (may_be_list && is_list_of_files(path)) return add_list(path);
  files_.push_back({path, std::move(resolved)});
}

void Inputs::add_folder(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (is_beside_the_point(entry->path())) continue;
    std::error_code ignored;
    if (entry->is_directory(ignored)) {
      if (!entry->is_symlink(ignored)) add_folder(entry->path());
    } else if (!entry->is_other(ignored)) {
      files_.push_back({entry->path(), resolved_path(entry->path())});
    }
  }
  if (error) files_.push_back({folder, resolved_path(folder)});  // For its error line.
}

bool Inputs::is_beside_the_point(const fs::path& entry) const {
  const std::string extension = entry.extension();
  return entry.filename().native().starts_with('.') ||
         io::is_one_of(entry.stem().native(), {"readme", "license", "manifest"}) ||
         io::is_one_of(extension, {".md", ".jsonl", ".list", ".superseded", ".pipe"}) ||
         is_other_json(entry) ||
         std::find(own_files_.begin(), own_files_.end(), resolved_path(entry)) != own_files_.end();
}

void Inputs::add_list(const fs::path& list) {
  io::TextInput input(list, {});
  for (std::string_view line; input.next_record(line);) add(listed_path(list, line), false);
}

void Inputs::add_pipe(const fs::path& pipe) {
  const std::string copy_path =
      fmt::format("{}.{}.pipe", resolved_path(options_.results), pipe_copies_.paths.size() + 1);
  pipe_copies_.paths.push_back(copy_path);
  io::OutputFile copy(copy_path);
  for_each_block(pipe, options_.run.stop, [&](std::string_view block) { copy.write(block); });
  copy.commit();
  files_.push_back({pipe, copy_path});
}

std::string resolved_path(const fs::path& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : resolved;
}

std::uint64_t digest_of(std::string_view bytes, std::uint64_t digest) {
  for (const char byte : bytes)
    digest = (digest ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return digest;
}

}  // namespace thetaset::batch
