test_sources = files('plain-text.c', 'readings.c')
test_dependencies = readings_dep
