/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Makes a button black and white for a 1-bit panel, where dithering would drown its text. A
 * coloured ground becomes lit, with all that is on it dark, so a tally still shows. On a dark
 * ground, all that has colour is lit. Returns false and changes nothing for a picture with
 * neither, such as a photograph. */
bool two_tone(uint8_t *rgb, int width, int height);
