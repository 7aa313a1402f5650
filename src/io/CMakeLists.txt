find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(zstd REQUIRED)

thetaset_add_module(io
  SOURCES
    byte_source.cpp codec.cpp output_file.cpp table.cpp text_input.cpp unicode.cpp words.cpp
    detect.cpp edge_records.cpp format_names.cpp label_table.cpp labels.cpp look_alike.cpp
    numeric_formats.cpp reader.cpp vertex_set.cpp weights_file.cpp writer.cpp
    bound_text.cpp json.cpp json_object.cpp summary.cpp
    formats/dimacs.cpp formats/edge_layout.cpp formats/edge_list.cpp formats/gml.cpp
    formats/graph6.cpp formats/graphml.cpp formats/gset.cpp formats/matrix_market.cpp
    formats/metis.cpp formats/node_list.cpp
  USES graph
  LIBRARIES ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared pugixml::pugixml)
