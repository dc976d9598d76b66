states_lib = static_library(
  'states',
  files('block.c', 'bundle.c', 'chart-text.c', 'chart.c', 'live-face.c', 'template.c', 'trigger.c'),
  dependencies: [face_dep, parts_dep],
)
states_dep = declare_dependency(link_with: states_lib, dependencies: [face_dep, parts_dep])
