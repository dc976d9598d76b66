test_sources = files('chart.c', 'formula.c')
test_dependencies = states_dep
