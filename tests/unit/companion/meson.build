test_sources = files('layout.c', 'message.c', 'releases.c')
test_dependencies = companion_dep
