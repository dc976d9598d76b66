test_sources = files('base64.c', 'program.c', 'queue.c')
test_dependencies = bridge_dep
