base_lib = static_library(
  'base',
  files(
    'buffer.c',
    'byte-reader.c',
    'clock.c',
    'error.c',
    'file.c',
    'ini-file.c',
    'library.c',
    'log.c',
    'parse.c',
    'tree.c',
    'unicode.c',
    'words.c',
  ),
  include_directories: common_includes,
  dependencies: inih,
  gnu_symbol_visibility: 'hidden',
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: common_includes,
  dependencies: [inih, libdl, libm, threads],
)
