subdir('player')

service_needs = [board_dep, engine_dep, input_dep, json_c, screen_dep, sim_dep, store_dep, wear_dep]
service_lib = static_library(
  'service',
  files(
    'content.c',
    'event.c',
    'fonts.c',
    'operation.c',
    'ops/show.c',
    'ops/draw.c',
    'ops/life.c',
    'ops/look.c',
    'ops/query.c',
    'ops/simulate.c',
    'panel.c',
    'presses.c',
    'request.c',
    'service.c',
    'session.c',
    'settings.c',
    'status.c',
    'sync.c',
    'wear-log.c',
  ),
  player_sources,
  dependencies: service_needs,
)
service_dep = declare_dependency(link_with: service_lib, dependencies: service_needs)
