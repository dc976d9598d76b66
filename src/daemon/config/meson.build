config_lib = static_library(
  'config',
  files('check.c', 'config.c', 'demo-board.c', 'hubs.c', 'keys.c', 'lines.c', 'print.c'),
  dependencies: service_dep,
)
config_dep = declare_dependency(link_with: config_lib, dependencies: service_dep)
