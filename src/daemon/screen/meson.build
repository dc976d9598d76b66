screen_lib = static_library(
  'screen',
  files('adapter.c', 'animation.c', 'face-source.c', 'idle.c', 'mosaic.c', 'screen.c', 'source.c'),
  dependencies: [driver_dep, face_dep],
)
screen_dep = declare_dependency(link_with: screen_lib, dependencies: [driver_dep, face_dep])
