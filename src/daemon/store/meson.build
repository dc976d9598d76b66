store_dependencies = [daemon_side, states_dep, zlib]
store_lib = static_library(
  'store',
  files(
    'layout.c',
    'read.c',
    'seal.c',
    'store.c',
    'tidy.c',
    'transaction.c',
    'write.c',
  ),
  dependencies: store_dependencies,
)
store_dep = declare_dependency(link_with: store_lib, dependencies: store_dependencies)
