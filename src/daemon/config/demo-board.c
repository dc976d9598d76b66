/* SPDX-License-Identifier: MIT */
#include "config/config.h"

#define PANEL(name, model, spi, reset)                                                  \
	"[panel " name "]\nmodel = " model "\nspi = /dev/spidev" spi "\nreset = " reset \
	"\ndc = GPIO25\n"

/* clang-format off */
const char config_demo_board[] =
	"[supply main]\nvcc = GPIO22\n"
	"[supply pictiva]\nvcc = GPIO26\n"
	PANEL("key", "isc15anp4-30k", "0.0", "GPIO24") "supply = main\nswitch = GPIO17\n"
	PANEL("frameless", "isf15acp4", "0.1", "GPIO24") "supply = main\nswitch = GPIO27\n"
	PANEL("display", "isc01p-30k", "0.2", "GPIO24") "supply = main\n"
	PANEL("rocker", "is18wwc1w", "1.0", "GPIO23") "supply = main\n"
	"switch-top = GPIO5\nswitch-middle = GPIO6\nswitch-bottom = GPIO13\n"
	PANEL("pictiva", "os128064pk16", "1.1", "GPIO12") "supply = pictiva\n";
/* clang-format on */
