test_sources = files('debounce.c', 'keypad.c', 'matrix.c', 'switches.c')
test_dependencies = [input_dep, sim_dep]
