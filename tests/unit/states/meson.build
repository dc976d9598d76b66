test_sources = files('chart.c', 'formula.c', 'scene.c')
test_dependencies = states_dep
