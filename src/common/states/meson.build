states_lib = static_library(
  'states',
  files(
    'assignment.c',
    'block.c',
    'bundle.c',
    'chart-format.c',
    'chart-parse.c',
    'chart.c',
    'datum.c',
    'declaration.c',
    'formula-evaluate.c',
    'formula-parse.c',
    'live-face.c',
    'rows-text.c',
    'rows.c',
    'scene.c',
    'template.c',
    'trigger.c',
  ),
  dependencies: [face_dep, json_c, parts_dep, threads],
)
states_dep = declare_dependency(link_with: states_lib, dependencies: [face_dep, json_c, parts_dep, threads])
