test_sources = files('deck.c', 'expand.c')
test_dependencies = deck_dep
