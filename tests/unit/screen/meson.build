test_sources = files('adapter.c', 'animation.c', 'face-source.c', 'idle.c', 'screen.c')
test_dependencies = config_dep
