#include "io/text/codec.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// zlib, bzip2 and xz share the shape of their stream objects.
template <typename Stream, typename Call>
auto run_stream(Stream& stream, std::string_view& input, std::span<char>& output, Call call) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
  stream.avail_in = input.size();
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_out = output.size();
  const auto status = call();
  input.remove_prefix(input.size() - stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

Codec::Step step_of(bool finished, bool healthy) {
  if (finished) return Codec::Step::finished;
  return healthy ? Codec::Step::unfinished : Codec::Step::failed;
}

class GzipCodec final : public Codec {
 public:
  static constexpr int kGzipWindow = 16 + MAX_WBITS;
  static constexpr int kBareWindow = -MAX_WBITS;

  explicit GzipCodec(bool pack, int window = kGzipWindow) : pack_(pack) {
    const int status = pack ? deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, window,
                                           MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY)
                            : inflateInit2(&stream_, window);
    if (status != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { pack_ ? deflateEnd(&stream_) : inflateEnd(&stream_); }

  Step run(std::string_view& input, std::span<char>& output, bool last) override {
    const int status = run_stream(stream_, input, output, [&] {
      return pack_ ? deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH)
                   : inflate(&stream_, Z_NO_FLUSH);
    });
    return step_of(status == Z_STREAM_END, status == Z_OK || status == Z_BUF_ERROR);
  }

 private:
  bool pack_;
  z_stream stream_{};
};

class Bzip2Codec final : public Codec {
 public:
  explicit Bzip2Codec(bool pack) : pack_(pack) {
    constexpr int kLargestBlocks = 9;
    const int status = pack ? BZ2_bzCompressInit(&stream_, kLargestBlocks, 0, 0)
                            : BZ2_bzDecompressInit(&stream_, 0, 0);
    if (status != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Codec() override { pack_ ? BZ2_bzCompressEnd(&stream_) : BZ2_bzDecompressEnd(&stream_); }

  Step run(std::string_view& input, std::span<char>& output, bool last) override {
    const int status = run_stream(stream_, input, output, [&] {
      return pack_ ? BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN)
                   : BZ2_bzDecompress(&stream_);
    });
    return step_of(status == BZ_STREAM_END, status >= BZ_OK);
  }

 private:
  bool pack_;
  bz_stream stream_{};
};

class XzCodec final : public Codec {
 public:
  explicit XzCodec(bool pack) : pack_(pack) {
    constexpr int kQuickPreset = 2;
    // Above xz's longest window; a stream that asks for more is taken for damaged.
    constexpr std::uint64_t kMostMemory = 1600 << 20;
    const lzma_ret status = pack ? lzma_easy_encoder(&stream_, kQuickPreset, LZMA_CHECK_CRC64)
                                 : lzma_stream_decoder(&stream_, kMostMemory, 0);
    if (status != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCodec() override { lzma_end(&stream_); }

  Step run(std::string_view& input, std::span<char>& output, bool last) override {
    const lzma_ret status = run_stream(stream_, input, output, [&] {
      return lzma_code(&stream_, pack_ && last ? LZMA_FINISH : LZMA_RUN);
    });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    return step_of(status == LZMA_STREAM_END, status == LZMA_OK || status == LZMA_BUF_ERROR);
  }

 private:
  bool pack_;
  lzma_stream stream_{};
};

class ZstdCodec final : public Codec {
 public:
  explicit ZstdCodec(bool pack)
      : packer_(pack ? ZSTD_createCCtx() : nullptr), unpacker_(pack ? nullptr : ZSTD_createDCtx()) {
    if (packer_ == nullptr && unpacker_ == nullptr) throw std::bad_alloc();
    if (pack) ZSTD_CCtx_setParameter(packer_, ZSTD_c_checksumFlag, 1);
    const int longest_window = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    if (!pack) ZSTD_DCtx_setParameter(unpacker_, ZSTD_d_windowLogMax, longest_window);
  }
  ~ZstdCodec() override {
    ZSTD_freeCCtx(packer_);
    ZSTD_freeDCtx(unpacker_);
  }

  Step run(std::string_view& input, std::span<char>& output, bool last) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const bool pack = packer_ != nullptr;
    const std::size_t left =
        pack ? ZSTD_compressStream2(packer_, &to, &from, last ? ZSTD_e_end : ZSTD_e_continue)
             : ZSTD_decompressStream(unpacker_, &to, &from);
    if (ZSTD_getErrorCode(left) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    input.remove_prefix(from.pos);
    output = output.subspan(to.pos);
    return step_of(left == 0 && (last || !pack), ZSTD_isError(left) == 0);
  }

 private:
  ZSTD_CCtx* packer_;
  ZSTD_DCtx* unpacker_;
};

}  // namespace

std::optional<Compression> compression_of_path(const std::filesystem::path& path) {
  for (const CompressionKind& kind : kCompressionKinds) {
    if (is_word(path.extension().native(), kind.extension)) return kind.compression;
  }
  return std::nullopt;
}

std::filesystem::path plain_file_name(const std::filesystem::path& path) {
  return lower_case((compression_of_path(path) ? path.stem() : path.filename()).native());
}

std::unique_ptr<Codec> make_codec(Compression compression, Direction direction) {
  const bool pack = direction == Direction::pack;
  if (compression == Compression::gzip) return std::make_unique<GzipCodec>(pack);
  if (compression == Compression::bzip2) return std::make_unique<Bzip2Codec>(pack);
  if (compression == Compression::xz) return std::make_unique<XzCodec>(pack);
  return std::make_unique<ZstdCodec>(pack);
}

std::unique_ptr<Codec> make_inflater() {
  return std::make_unique<GzipCodec>(false, GzipCodec::kBareWindow);
}

Unpacked unpack_some(Codec& codec, BufferedSource& packed, std::span<char> buffer) {
  for (std::span<char> room = buffer;;) {
    std::string_view input = packed.buffered();
    const std::size_t offered = input.size();
    const Codec::Step step = codec.run(input, room, false);
    packed.skip(offered - input.size());
    const std::size_t count = buffer.size() - room.size();
    if (step == Codec::Step::failed) return {.fault = "is damaged or fails its checksum"};
    if (step == Codec::Step::finished || count > 0) return {count, step == Codec::Step::finished};
    if (input.size() == offered && !packed.fetch()) return {.fault = "is cut short"};
  }
}

}  // namespace thetaset::io
