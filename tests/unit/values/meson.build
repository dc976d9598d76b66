test_sources = files('values.c', 'wall-clock.c')
test_dependencies = values_dep
