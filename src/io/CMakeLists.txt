find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(zstd REQUIRED)

thetaset_add_module(io
  SOURCES
    format_names.cpp from_arrays.cpp label_order.cpp labels.cpp reader.cpp reading_values.cpp
    writer.cpp

    text/archive.cpp text/byte_source.cpp text/codec.cpp text/notation.cpp text/number_style.cpp
    text/output_file.cpp text/plain_lines.cpp text/table.cpp text/text_input.cpp text/unicode.cpp text/words.cpp

    detection/column_names.cpp detection/detect.cpp detection/edge_layout.cpp
    detection/end_columns.cpp detection/header_rows.cpp detection/list_formats.cpp
    detection/matrix_layout.cpp detection/numeric_formats.cpp detection/other_tables.cpp
    detection/point_layout.cpp detection/table_sample.cpp

    formats/adjacency.cpp formats/dimacs.cpp formats/dot.cpp formats/doubtful_rows.cpp
    formats/edge_list.cpp formats/edge_records.cpp formats/gml.cpp formats/graph6.cpp
    formats/graphml.cpp formats/gset.cpp formats/label_table.cpp formats/labelled_edges.cpp
    formats/look_alike.cpp formats/matrix.cpp formats/matrix_entries.cpp formats/matrix_market.cpp
    formats/metis.cpp formats/near_pairs.cpp formats/node_link.cpp formats/node_list.cpp
    formats/pajek.cpp formats/points.cpp formats/sdpa.cpp formats/tgf.cpp formats/weights_file.cpp

    results/bound_text.cpp results/json.cpp results/json_object.cpp results/set_reader.cpp
    results/summary.cpp results/vertex_set.cpp
  USES graph
  LIBRARIES ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared pugixml::pugixml
    nlohmann_json::nlohmann_json)
