player_needs = [engine_dep, keeper_dep, screen_dep]
player_lib = static_library(
  'player',
  files('brightness.c', 'clocks.c', 'easel.c', 'faces.c', 'flush.c', 'goto.c', 'loader.c', 'player.c', 'saver.c', 'start.c'),
  dependencies: player_needs,
)
player_dep = declare_dependency(link_with: player_lib, dependencies: player_needs)
