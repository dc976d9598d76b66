base_lib = static_library(
  'base',
  files(
    'buffer.c',
    'byte-reader.c',
    'clock.c',
    'endpoint.c',
    'error.c',
    'file.c',
    'index.c',
    'ini-file.c',
    'ini-outline.c',
    'libexec.c',
    'library.c',
    'log.c',
    'parse.c',
    'secret.c',
    'tree.c',
    'unicode.c',
    'words.c',
  ),
  c_args: [
    '-DLIBEXEC_DIR="@0@"'.format(get_option('prefix') / get_option('libexecdir')),
    '-DLIBEXEC_BELOW_PREFIX="@0@"'.format(get_option('libexecdir')),
  ],
  include_directories: common_includes,
  dependencies: inih,
  gnu_symbol_visibility: 'hidden',
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: common_includes,
  dependencies: [inih, libdl, libm, threads],
)
