/* SPDX-License-Identifier: MIT */
#include "face/characters.h"

#include <uchar.h>

/* Unicode's canonical compositions for Latin, Greek, Cyrillic and kana: each letter, then what the
 * accent makes of it. Some systems hand over text with the two apart, and a font's own accented
 * letter looks better than one put together. */
static const struct {
	char16_t accent;
	const char16_t *pairs;
} compositions[] = {
	{ 0x0300, u"AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ" },
	{ 0x0301, u"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽ"
		  u"ØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớ"
		  u"ƯỨưứ" },
	{ 0x0302, u"AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷẠẬạậẸỆẹệỌỘọộ" },
	{ 0x0303, u"AÃNÑOÕaãnñoõIĨiĩUŨuũÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ" },
	{ 0x0304, u"AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯ" },
	{ 0x0306, u"AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑЕӖеӗẠẶạặ" },
	{ 0x0307, u"CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯ" },
	{ 0x0308, u"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧ"
		  u"ӨӪөӫЭӬэӭУӰуӱЧӴчӵЫӸыӹ" },
	{ 0x0309, u"AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ" },
	{ 0x030A, u"AÅaåUŮuů" },
	{ 0x030B, u"OŐoőUŰuűУӲуӳ" },
	{ 0x030C, u"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩ"
		  u"ƷǮʒǯjǰHȞhȟ" },
	{ 0x030F, u"AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ" },
	{ 0x0311, u"AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ" },
	{ 0x031B, u"OƠoơUƯuư" },
	{ 0x0323, u"AẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ" },
	{ 0x0326, u"SȘsșTȚtț" },
	{ 0x0327, u"CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩ" },
	{ 0x0328, u"AĄaąEĘeęIĮiįUŲuųOǪoǫ" },
	{ 0x3099, u"かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶ"
		  u"へべほぼうゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデ"
		  u"トドハバヒビフブヘベホボウヴワヷヰヸヱヹヲヺヽヾ" },
	{ 0x309A, u"はぱひぴふぷへぺほぽハパヒピフプヘペホポ" },
};

/* Hangul syllables are laid out by arithmetic: see chapter 3.12 of the Unicode Standard. */
enum {
	SYLLABLE_BASE = 0xAC00,
	LEAD_BASE = 0x1100,
	LEAD_COUNT = 19,
	VOWEL_BASE = 0x1161,
	VOWEL_COUNT = 21,
	TAIL_BASE = 0x11A7,
	TAIL_COUNT = 28,
};

static uint32_t compose_hangul(uint32_t first, uint32_t second)
{
	uint32_t lead = first - LEAD_BASE, syllable = first - SYLLABLE_BASE;
	uint32_t vowel = second - VOWEL_BASE, tail = second - TAIL_BASE;

	if (lead < LEAD_COUNT && vowel < VOWEL_COUNT)
		return SYLLABLE_BASE + (lead * VOWEL_COUNT + vowel) * TAIL_COUNT;
	if (syllable < LEAD_COUNT * VOWEL_COUNT * TAIL_COUNT && syllable % TAIL_COUNT == 0 &&
	    tail > 0 && tail < TAIL_COUNT)
		return first + tail;
	return 0;
}

uint32_t character_compose(uint32_t letter, uint32_t accent)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions); i++) {
		if (compositions[i].accent != accent)
			continue;
		for (const char16_t *pair = compositions[i].pairs; *pair; pair += 2)
			if (pair[0] == letter)
				return pair[1];
	}
	return compose_hangul(letter, accent);
}

bool character_decompose(uint32_t character, uint32_t *ret_letter, uint32_t *ret_accent)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions); i++) {
		for (const char16_t *pair = compositions[i].pairs; *pair; pair += 2) {
			if (pair[1] == character) {
				*ret_letter = pair[0];
				*ret_accent = compositions[i].accent;
				return true;
			}
		}
	}
	return false;
}
