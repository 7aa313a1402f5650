#include "io/formats/labelled_edges.hpp"

namespace thetaset::io {

void LabelledEdges::add(std::string_view source, std::string_view target, bool is_edge) {
  if (labels_.fits_in_cache()) {
    const Vertex first = labels_.key_of(source);
    const Vertex second = labels_.key_of(target);
    if (is_edge) records_.add(first, second);
    return;
  }
  constexpr std::size_t kQueueLength = 32;
  waiting_.push_back({source.size(), target.size(), input_.line_number(), is_edge});
  waiting_text_.append(source).append(target);
  if (waiting_.size() == kQueueLength) flush();
}

void LabelledEdges::flush() {
  std::string_view text = waiting_text_;
  for (const Pair& pair : waiting_) {
    queries_.push_back(labels_.start_query(text.substr(0, pair.source_size)));
    queries_.push_back(labels_.start_query(text.substr(pair.source_size, pair.target_size)));
    text.remove_prefix(pair.source_size + pair.target_size);
  }
  for (const LabelTable::Query& query : queries_) labels_.fetch_name(query);
  const std::int64_t line = input_.line_number();
  for (std::size_t i = 0; i < waiting_.size(); ++i) {
    input_.set_line_number(waiting_[i].line);
    const Vertex first = labels_.key_of(queries_[2 * i]);
    const Vertex second = labels_.key_of(queries_[2 * i + 1]);
    if (waiting_[i].is_edge) records_.add(first, second);
  }
  input_.set_line_number(line);
  waiting_.clear();
  waiting_text_.clear();
  queries_.clear();
}

LabelTable& LabelledEdges::labels() {
  if (!waiting_.empty()) flush();
  return labels_;
}

EdgeRecords& LabelledEdges::records() {
  if (!waiting_.empty()) flush();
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
