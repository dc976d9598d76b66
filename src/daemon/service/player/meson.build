player_sources = files(
  '../ops/state.c',
  '../ops/store-list.c',
  '../ops/store-transaction.c',
  '../ops/store.c',
  'cache.c',
  'damage.c',
  'goto.c',
  'loader.c',
  'player.c',
  'show.c',
  'start.c',
  'tasks.c',
)
