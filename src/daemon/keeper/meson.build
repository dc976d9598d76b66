keeper_lib = static_library(
  'keeper',
  files('cache.c', 'damage.c', 'keeper.c', 'lease.c', 'pictures.c', 'tasks.c'),
  dependencies: [loop_dep, store_dep],
)
keeper_dep = declare_dependency(link_with: keeper_lib, dependencies: [loop_dep, store_dep])
