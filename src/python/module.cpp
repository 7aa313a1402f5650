// thetaset._core: the public C++ interface, on numbered vertices. Labels, typed results and
// Ctrl-C are the work of the Python files; thetaset/_core.pyi gives the types of what is here.

#include <array>
#include <filesystem>

#include "casters.hpp"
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
                     const py::dict& keywords) {
  const auto options = options_from<RunOptions>(keywords);
  return fields_of(without_gil([&] {
    return of_cliques ? verify_clique(graph, source, options) : verify(graph, source, options);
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
