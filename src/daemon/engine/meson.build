engine_lib = static_library(
  'engine',
  files(
    'advance.c',
    'cues.c',
    'engine.c',
    'jumps.c',
    'moves.c',
    'notes.c',
    'pages.c',
    'playback.c',
    'rules.c',
    'settle.c',
    'touch.c',
    'values.c',
  ),
  dependencies: values_dep,
)
engine_dep = declare_dependency(link_with: engine_lib, dependencies: values_dep)
