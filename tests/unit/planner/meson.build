test_sources = files(
  '../../bench/stand.c',
  'pictures.c',
  'plans.c',
  'property.c',
)
test_dependencies = [driver_dep, sim_dep]
