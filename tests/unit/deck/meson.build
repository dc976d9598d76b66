test_sources = files('deck.c', 'expand.c', 'typing.c')
test_dependencies = [deck_dep, evdev_dep]
