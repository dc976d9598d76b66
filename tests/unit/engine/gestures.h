/* SPDX-License-Identifier: MIT */
#pragma once

#include "engine/engine.h"

static inline void gesture(struct engine *engine, enum gesture kind, int panel, const char *name,
			   uint64_t now_us)
{
	engine_gesture(engine, panel,
		       &(struct engine_gesture){ .gesture = kind, .switch_name = name }, now_us);
}
