sim_lib = static_library(
  'sim',
  files(
    'buses.c',
    'contact.c',
    'grid.c',
    'lines.c',
    'power.c',
    'replica.c',
    'rocker.c',
    'simulator.c',
    'ssd0323.c',
    'ssd1306.c',
    'ssd1327.c',
    'ssd1331-graphics.c',
    'ssd1331.c',
    'ssd1351.c',
  ),
  dependencies: [daemon_side, parts_dep],
)
sim_dep = declare_dependency(link_with: sim_lib, dependencies: [daemon_side, parts_dep])
