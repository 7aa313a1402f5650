find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(zstd REQUIRED)

thetaset_add_module(io
  SOURCES
    format_names.cpp from_arrays.cpp labels.cpp reader.cpp reading_values.cpp writer.cpp

    text/byte_source.cpp text/codec.cpp text/output_file.cpp text/table.cpp text/text_input.cpp
    text/unicode.cpp text/words.cpp

    detection/detect.cpp detection/numeric_formats.cpp

    formats/dimacs.cpp formats/edge_layout.cpp formats/edge_list.cpp formats/edge_records.cpp
    formats/gml.cpp formats/graph6.cpp formats/graphml.cpp formats/gset.cpp formats/label_table.cpp
    formats/look_alike.cpp formats/matrix_entries.cpp formats/matrix_market.cpp formats/metis.cpp
    formats/near_pairs.cpp formats/node_list.cpp formats/weights_file.cpp

    results/bound_text.cpp results/json.cpp results/json_object.cpp results/set_reader.cpp
    results/summary.cpp results/vertex_set.cpp
  USES graph
  LIBRARIES ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared pugixml::pugixml)
