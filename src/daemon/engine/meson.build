engine_lib = static_library(
  'engine',
  files('advance.c', 'conditions.c', 'engine.c', 'pages.c', 'playback.c', 'trigger.c'),
  dependencies: [daemon_side, states_dep],
)
engine_dep = declare_dependency(link_with: engine_lib, dependencies: [daemon_side, states_dep])
