// The one graph in a zip or tar archive, as a stream. Members are read in the order in which they
// lie, so that an archive may come from a pipe, and nothing is written to disk.

#pragma once

#include <memory>
#include <string>

#include "io/text/byte_source.hpp"

namespace thetaset::io {

/// Waits for no more bytes than it takes to tell.
bool holds_archive(BufferedSource& bytes);

/// The bytes of the only member that is no folder, hidden file or description; its name goes to
/// `member`. Reading them to their end throws InputError if there is a second such member.
std::unique_ptr<ByteSource> open_only_member(std::unique_ptr<BufferedSource> archive,
                                             const std::string& name, std::string& member);

}  // namespace thetaset::io
