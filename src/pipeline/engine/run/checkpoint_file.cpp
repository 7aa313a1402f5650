#include "pipeline/engine/run/checkpoint_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <string_view>

#include "io/text/byte_source.hpp"
#include "io/text/output_file.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

static_assert(std::endian::native == std::endian::little,
              "numbers are stored as they lie in memory");

constexpr std::string_view kCheckpointMagic = "thetaset checkpoint\n";
constexpr std::int32_t kCheckpointVersion = 2;

class FieldWriter {
 public:
  explicit FieldWriter(io::OutputFile& file) : file_(file) {}

  template <typename Number>
  void number(Number value) {
    write(&value, sizeof value);
  }
  template <typename List>
  void list(const List& items) {
    number<std::uint64_t>(items.size());
    write(items.data(), items.size() * sizeof items[0]);
  }
  void lists(const VertexLists& each) {
    number<std::uint64_t>(each.size());
    for (std::size_t k = 0; k < each.size(); ++k) list(each[k]);
  }

 private:
  void write(const void* data, std::size_t bytes) {
    file_.write({static_cast<const char*>(data), bytes});
  }

  io::OutputFile& file_;
};

class FieldReader {
 public:
  FieldReader(std::string_view bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {}

  template <typename Number>
  void number(Number& value) {
    read(&value, 1);
  }
  template <typename List>
  void list(List& items) {
    std::uint64_t count = 0;
    number(count);
    require(count <= bytes_.size() / sizeof items[0]);
    items.resize(count);
    read(items.data(), count);
  }
  void lists(VertexLists& each) {
    std::uint64_t count = 0;
    std::vector<Vertex> items;
    for (number(count); count > 0; --count) {
      list(items);
      each.push_back(items);
    }
  }
  bool at_end() const { return bytes_.empty(); }
  void require(bool holds) const {
    if (holds) return;
    throw InputError(fmt::format("{}: the checkpoint is damaged; remove it to start anew", name_));
  }

 private:
  template <typename Number>
  void read(Number* values, std::size_t count) {
    require(count * sizeof(Number) <= bytes_.size());
    bytes_.copy(reinterpret_cast<char*>(values), count * sizeof(Number));
    bytes_.remove_prefix(count * sizeof(Number));
    require(std::all_of(values, values + count, [](Number each) { return std::isfinite(each); }));
  }

  std::string_view bytes_;
  std::string name_;
};

// The one list of a component's fields, for both directions.
template <typename Archive, typename Saved>
void transfer(Archive& archive, Saved& saved, int version) {
  archive.list(saved.set);
  archive.number(saved.iterate.iterations);
  archive.number(saved.iterate.primal.rank);
  archive.list(saved.iterate.primal.entries);
  archive.list(saved.iterate.dual.diagonal);
  archive.list(saved.iterate.dual.off_diagonal);
  archive.number(saved.best_primal.rank);
  archive.list(saved.best_primal.entries);
  archive.number(saved.best_dual.method.margin);
  archive.number(saved.best_dual.dual.t);
  archive.list(saved.best_dual.dual.q);
  archive.list(saved.best_dual.dual.diagonal);
  archive.list(saved.best_dual.dual.off_diagonal);
  if (version < 2) return;
  archive.lists(saved.patches.cover.patches);
  archive.list(saved.patches.cover.shares);
  archive.number(saved.patches.cover.exponent);
  archive.number(saved.patches.plan.size);
  archive.number(saved.patches.plan.steps);
  archive.number(saved.patches.temperature);
}

}  // namespace

std::optional<SavedRun> read_checkpoint(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  const std::string bytes = io::read_whole_file(path);
  if (bytes.empty()) return std::nullopt;
  if (!bytes.starts_with(kCheckpointMagic)) {
    throw InputError(fmt::format("{}: this is no checkpoint; name another file", path.string()));
  }
  FieldReader reader(std::string_view(bytes).substr(kCheckpointMagic.size()), path.string());
  std::int32_t version = 0;
  reader.number(version);
  if (version < 1 || version > kCheckpointVersion) {
    throw InputError(fmt::format("{}: the checkpoint has version {}, and needs a later thetaset",
                                 path.string(), version));
  }
  SavedRun run;
  reader.list(run.graph_digest);
  if (version >= 2) reader.list(run.set);
  std::uint64_t count = 0;
  for (reader.number(count); count > 0; --count) {
    std::string digest;
    reader.list(digest);
    SavedComponent& saved = run.components[digest];
    transfer(reader, saved, version);
    saved.best_dual.method.proof =
        saved.best_dual.method.margin > 0 ? Proof::lanczos : Proof::cholesky;
  }
  reader.require(reader.at_end());
  return run;
}

void write_checkpoint(const std::filesystem::path& path, const SavedRun& run) {
  io::OutputFile file(path);
  file.write(kCheckpointMagic);
  FieldWriter writer(file);
  writer.number(kCheckpointVersion);
  writer.list(run.graph_digest);
  writer.list(run.set);
  writer.number<std::uint64_t>(run.components.size());
  for (const auto& [digest, saved] : run.components) {
    writer.list(digest);
    transfer(writer, saved, kCheckpointVersion);
  }
  file.commit();
}

}  // namespace thetaset
