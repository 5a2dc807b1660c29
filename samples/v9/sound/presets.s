; a = preset. Loads its patch, and shows its name in its colour.
Preset_Select:
	and	a, PRESETS - 1
	ld	(0x440:16), a
	ld	a, (0x440:16)
	mul	a, 12
	ld	xiz, 0xfffa0e
	lda	xiz, (xiz + wa)
	ld	xwa, (xiz + 4)
	ld	(TONE_PATCH:24), xwa
	ld	xwa, (xiz + 8)
	ld	(LCD_BACKLIGHT:24), xwa
	ld	xwa, (xiz)
	push	xwa
	.byte 0x1d
	.byte 0xce, 0xfa, 0xff, 0xef, 0x64
	ret

; Each preset: its name; wave, attack, decay and release; the colour of the backlight.
Preset_Table:
	.long 0x00fffa3e
	.byte 0x00, 0x02, 0x58, 0x1C
	.long Preset_Select + 5

	.byte 0x44, 0xfa, 0xff, 0x00
	.byte 0x03, 0x01, 0x00, 0x04
	.long 0x00ff8020

	.long 0x00fffa4a
    .byte 0x05,0x30,0x10,0x4A
	.long 0x002060ff

	.long 0x00fffa52
	.byte 0x07, 0x01, 0x6c, 0x0c
	.long 0x0040ff40

Preset_PianoText:
	aligned_string "Piano"
	aligned_string "Organ"
	aligned_string "Strings"
Preset_HarpsichordText:
	aligned_string "Harpsicord"
