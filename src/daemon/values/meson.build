values_lib = static_library(
  'values',
  files('kept.c', 'table.c', 'values.c', 'wall-clock.c'),
  dependencies: [daemon_side, loop_dep, states_dep],
)
values_dep = declare_dependency(link_with: values_lib, dependencies: [daemon_side, loop_dep, states_dep])
