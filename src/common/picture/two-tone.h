/* SPDX-License-Identifier: MIT */
#pragma once

#include "picture/image.h"

/* Makes a button or an icon black and white for a 1-bit panel, where dithering would drown it. A
 * coloured ground becomes lit, with all that is on it dark, so a tally still shows. On a dark
 * ground, all that has colour is lit. Returns false and changes nothing for a picture with
 * neither, such as a photograph. */
bool two_tone(uint8_t *rgb, int width, int height);

/* Whether it is a design in a few flat colours, as no photograph, gradient or plain fill is. */
bool image_is_flat_art(const struct image *image);
