planner_sources = files(
  'commands.c',
  'cover.c',
  'motion.c',
  'planes.c',
  'planner.c',
  'prices.c',
  'strips.c',
)
