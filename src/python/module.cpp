// thetaset._core: the public C++ interface, on numbered vertices. Labels, typed results and
// Ctrl-C are the work of the Python files; thetaset/_core.pyi gives the types of what is here.

#include <array>
#include <filesystem>

#include "casters.hpp"
#include "graph/restriction.hpp"
#include "options.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/solve.hpp"
#include "values.hpp"

namespace thetaset::python {
namespace {

using ReleasingGil = py::call_guard<py::gil_scoped_release>;
using DualBuffers = std::array<py::bytes, 3>;

template <typename Work>
auto without_gil(Work&& work) {
  const py::gil_scoped_release released;
  return work();
}

Dual to_dual(const DualBuffers& buffers) {
  return {0, from_buffer<double>(buffers[0]), from_buffer<double>(buffers[1]),
          from_buffer<double>(buffers[2])};
}

void set_error(const char* type, const std::exception& error) {
  const py::object raised = py::module_::import("thetaset._errors").attr(type);
  PyErr_SetObject(raised.ptr(), to_text(error.what()).ptr());
}

void translate_error(std::exception_ptr failure) {
  try {
    if (failure) std::rethrow_exception(std::move(failure));
  } catch (const InputError& error) {
    set_error("InputError", error);
  } catch (const std::filesystem::filesystem_error& error) {
    set_error("InputError", error);
  } catch (const ResourceError& error) {
    set_error("ResourceError", error);
  }
}

void define_graph(py::module_& module) {
  py::class_<Graph>(module, "Graph")
      .def(py::init([](Vertex count, const py::bytes& edges) {
        const auto list = from_buffer<Edge>(edges);
        return without_gil([&] { return Graph(count, list); });
      }))
      .def("with_weights",
           [](const Graph& graph, const py::bytes& weights) {
             return graph.with_weights(from_buffer<double>(weights));
           })
      .def("complement", &Graph::complement, ReleasingGil())
      .def("edge_count", &Graph::edge_count)
      .def("edges", [](const Graph& graph) { return to_buffer<Edge>(graph.edges()); })
      .def("weights", [](const Graph& graph) { return to_buffer(graph.weights()); });

  module.def("read_graph", [](const std::filesystem::path& path, const py::dict& keywords) {
    auto options = options_from<ReadOptions>(keywords);
    options.defer_complement = true;
    return fields_of(without_gil([&] { return read_graph(path, options); }));
  });
}

void define_graphs_from_arrays(py::module_& module) {
  module.def("parse_cutoff", [](std::string_view text) {
    const Cutoff cutoff = parse_cutoff(text);
    return py::make_tuple(cutoff.column, static_cast<int>(cutoff.comparison), cutoff.threshold);
  });
  module.def("is_on_sphere",
             [](std::string_view radius) { return parse_radius(radius).on_sphere; });
  // A matrix may fill much of the memory, so it is not copied. The package passes C-ordered
  // doubles.
  module.def("graph_from_matrix",
             [](const py::buffer& matrix, const std::optional<std::string>& edge_if) {
               const py::buffer_info view = matrix.request();
               const auto cutoff = edge_if ? std::optional(parse_cutoff(*edge_if)) : std::nullopt;
               const std::span entries(static_cast<const double*>(view.ptr), view.size);
               return without_gil([&] {
                 return graph_from_matrix(entries, static_cast<Vertex>(view.shape.at(0)), cutoff);
               });
             });
  module.def(
      "graph_from_points", [](const py::bytes& points, int dimension, std::string_view text) {
        const auto coordinates = from_buffer<double>(points);
        const Radius radius = parse_radius(text);
        return without_gil([&] { return graph_from_points(coordinates, dimension, radius); });
      });
}

// The package holds the labels, so a file of vertices gets them as a list of texts.
using Texts = std::vector<std::string>;

std::vector<Vertex> read_set(const std::filesystem::path& path, Texts texts,
                             const std::optional<std::string>& format_name, bool is_answer) {
  const auto format = format_name ? std::optional(set_format_named(*format_name)) : std::nullopt;
  const Labels labels = Labels::from_names(std::move(texts));
  if (is_answer) return read_vertex_set(path, labels, format);
  // Any list can be excluded, whatever the edges.
  return read_restriction({}, path, {Graph(labels.size(), {}), labels}, format).exclude;
}

void define_sets(py::module_& module) {
  using Path = std::filesystem::path;
  module.def("check", [](const Graph& graph, bool of_cliques, const std::vector<Vertex>& set) {
    return fields_of(without_gil(
        [&] { return of_cliques ? check_clique(graph, set) : check_stable_set(graph, set); }));
  });
  module.def("check_restriction", [](const Graph& graph, bool of_cliques, const py::dict& keywords,
                                     const std::function<std::string(Vertex)>& name_of) {
    checked_restriction(graph, options_from<Restriction>(keywords),
                        of_cliques ? SetKind::clique : SetKind::stable, name_of);
  });
  module.def("read_set", read_set, ReleasingGil());
  module.def(
      "write_set",
      [](const Path& path, const std::vector<Vertex>& set, Texts labels,
         const std::string& format) {
        write_vertex_set(path, set, Labels::from_names(std::move(labels)),
                         set_format_named(format));
      },
      ReleasingGil());
  module.def(
      "write_removed",
      [](const Path& path, const std::vector<Vertex>& set, Texts labels,
         const std::string& format) {
        write_removed_vertices(path, set, Labels::from_names(std::move(labels)),
                               set_format_named(format));
      },
      ReleasingGil());
}

template <typename Options, typename Result>
void define_entry(py::module_& module, const char* name,
                  Result (*compute)(const Graph&, const Options&)) {
  module.def(name, [compute](const Graph& graph, const py::dict& keywords) {
    const auto options = options_from<Options>(keywords);
    return fields_of(without_gil([&] { return compute(graph, options); }));
  });
}

template <typename Source>
py::dict verify_from(const Graph& graph, bool of_cliques, const Source& source,
                     const py::dict& given) {
  RunOptions options;
  Restriction restriction;
  Keywords keywords(given);
  keywords.fill(options);
  keywords.fill(restriction);
  keywords.finish();
  return fields_of(without_gil([&] {
    return of_cliques ? verify_clique(graph, source, options, restriction)
                      : verify(graph, source, options, restriction);
  }));
}

void define_certificate(py::module_& module) {
  py::class_<Certificate>(module, "Certificate", "The proof of a result, which verify() checks.")
      .def_static("load", &Certificate::load, py::arg("path"), ReleasingGil(),
                  "Raises InputError unless the file is a certificate of a known version.")
      .def("save", &Certificate::save, py::arg("path"), ReleasingGil(),
           "Writes JSON; compressed if the name ends in .gz, .bz2, .xz or .zst.")
      .attr("__module__") = "thetaset";
  module.def("verify", verify_from<Certificate>);
  module.def("verify_file", verify_from<std::filesystem::path>);
}

void define_vfa(py::module_& module) {
  py::class_<Vfa>(module, "Vfa")
      .def_static("from_dual",
                  [](const Graph& graph, const DualBuffers& buffers, const py::bytes& primal) {
                    const Dual dual = to_dual(buffers);
                    const auto x = from_buffer<double>(primal);
                    return without_gil([&] { return Vfa::from_dual(graph, dual, x); });
                  })
      .def_static("from_patches",
                  [](const Graph& graph, const py::dict& keywords) {
                    const auto options = options_from<RunOptions>(keywords);
                    return without_gil([&] { return Vfa::from_patches(graph, options); });
                  })
      .def_static("from_clique_lp",
                  [](const Graph& graph, const py::dict& keywords) {
                    const auto options = options_from<RunOptions>(keywords);
                    return without_gil([&] { return Vfa::from_clique_lp(graph, options); });
                  })
      .def(
          "value", [](const Vfa& vfa, const std::vector<Vertex>& set) { return vfa.value(set); },
          ReleasingGil())
      .def("round_by_lookahead", [](const Vfa& vfa, const py::dict& keywords) {
        const auto options = options_from<LookaheadOptions>(keywords);
        return without_gil([&] { return vfa.round_by_lookahead(options); });
      });

  module.def("round_by_value",
             [](const Graph& graph, const DualBuffers& buffers, const py::dict& given) {
               const Dual dual = to_dual(buffers);
               RoundingOptions rounding;
               RunOptions run;
               Keywords keywords(given);
               keywords.fill(rounding);
               keywords.fill(run);
               keywords.finish();
               return without_gil([&] { return round_by_value(graph, dual, rounding, run); });
             });
}

void define_module(py::module_& module) {
  module.attr("version") = THETASET_VERSION;
  py::register_local_exception_translator(translate_error);
  py::class_<std::stop_source>(module, "Stop", py::module_local())
      .def(py::init())
      .def("request", [](std::stop_source& source) { source.request_stop(); });
  define_graph(module);
  define_graphs_from_arrays(module);
  define_sets(module);
  define_certificate(module);
  define_vfa(module);
  define_entry(module, "solve", solve);
  define_entry(module, "solve_clique", solve_clique);
  define_entry(module, "theta", theta);
  define_entry(module, "enumerate", enumerate);
  define_entry(module, "relax", relax);
}

}  // namespace
}  // namespace thetaset::python

PYBIND11_MODULE(_core, module) { thetaset::python::define_module(module); }
