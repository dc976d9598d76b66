test_sources = files('wall-clock.c')
test_dependencies = values_dep
