kit_lib = static_library(
  'kit',
  files('command.c', 'parser.c', 'pixels.c', 'reply.c'),
  dependencies: picture_dep,
)
kit_dep = declare_dependency(link_with: kit_lib, dependencies: picture_dep)
