test_sources = files(
  'faults.c',
  'fixture.c',
  'lines.c',
  'modules.c',
  'power.c',
  'property.c',
  'scheduler.c',
  'selects.c',
  'tap.c',
)
test_dependencies = [board_dep, sim_dep]
test_link_args = ['-Wl,--wrap=malloc,--wrap=calloc']
