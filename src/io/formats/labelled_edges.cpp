#include "io/formats/labelled_edges.hpp"

namespace thetaset::io {

void LabelledEdges::add(std::string_view source, std::string_view target, bool is_edge) {
  if (labels_.fits_in_cache()) {
    const Vertex first = labels_.key_of(source);
    const Vertex second = labels_.key_of(target);
    if (is_edge) records_.add(first, second);
    return;
  }
  if (added_ - taken_ == kQueueLength) take_oldest();
  Pair& pair = queue_[added_++ % kQueueLength];
  if (pair.text.size() < source.size() + target.size())
    pair.text.resize(source.size() + target.size());
  char* const text = pair.text.data();
  // Copying whole queries would wait for the stores that have just made them.
  const auto start = [&](LabelTable::Query& end, std::string_view label, char* copy) {
    const LabelTable::Query query = labels_.start_query(label);
    end.label = {copy, label.copy(copy, label.size())};
    end.hash = query.hash;
    end.small_integer = query.small_integer;
    end.likely_key = 0;
  };
  start(pair.ends[0], source, text);
  start(pair.ends[1], target, text + source.size());
  pair.line = input_.line_number();
  pair.is_edge = is_edge;
  if (added_ - taken_ <= kQueueLength / 2) return;
  for (auto& end : queue_[(added_ - 1 - kQueueLength / 2) % kQueueLength].ends)
    labels_.fetch_name(end);
}

bool LabelledEdges::add_numbered(std::span<const Vertex> ends) {
  if (!records().add_pairs(ends, 0, LabelTable::kSmallIntegerLimit)) return false;
  for (const Vertex number : ends) labels_.add_small_integer(number);
  return true;
}

void LabelledEdges::take_oldest() {
  const Pair& pair = queue_[taken_++ % kQueueLength];
  const std::int64_t line = input_.line_number();
  input_.set_line_number(pair.line);
  const Vertex first = labels_.key_of(pair.ends[0]);
  const Vertex second = labels_.key_of(pair.ends[1]);
  if (pair.is_edge) records_.add(first, second);
  input_.set_line_number(line);
}

LabelTable& LabelledEdges::labels() {
  while (taken_ < added_) take_oldest();
  return labels_;
}

EdgeRecords& LabelledEdges::records() {
  labels();
  return records_;
}

GraphFile LabelledEdges::finish(Format format, std::vector<Vertex> listed,
                                const std::vector<double>& listed_weights) {
  Labels names = labels().finish(listed, records_);
  input_.require_room_for(names.size(), 0);
  std::vector<double> weights(listed_weights.empty() ? 0 : names.size(), 1.0);
  for (std::size_t i = 0; i < listed_weights.size(); ++i) weights[listed[i]] = listed_weights[i];
  return {records_.build(names.size(), std::move(weights)), std::move(names), format};
}

}  // namespace thetaset::io
