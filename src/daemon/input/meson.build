input_lib = static_library(
  'input',
  files('debounce.c', 'keypad.c', 'matrix.c', 'switches.c'),
  dependencies: [daemon_side, loop_dep, parts_dep],
)
input_dep = declare_dependency(link_with: input_lib, dependencies: [daemon_side, loop_dep, parts_dep])
