subdir('planner')

driver_lib = static_library(
  'driver',
  files(
    'display.c',
    'driver.c',
    'outbox.c',
    'rocker.c',
    'ssd0323.c',
    'ssd1306.c',
    'ssd1331.c',
    'ssd1351.c',
    'wanted.c',
  ),
  planner_sources,
  dependencies: [daemon_side, parts_dep],
  # The loops over pixels are written for the vectoriser, which -O2 hardly uses.
  c_args: cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic'),
)
driver_dep = declare_dependency(link_with: driver_lib, dependencies: [daemon_side, parts_dep])
