test_sources = files('chart.c')
test_dependencies = states_dep
