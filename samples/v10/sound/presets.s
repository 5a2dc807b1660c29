; a = preset. Loads its patch, and shows its name in its colour.
Preset_Select:
	and	a, PRESETS - 1
	ld	(Preset_Current:16), a
	calr	Voice_SilenceAll	; or a held note would change its sound
	ld	a, (Preset_Current:16)
	mul	a, 12
	ld	xiz, 0xfffa16
	lda	xiz, (xiz + wa)
	ld	xwa, (xiz + 4)
	ld	(TONE_PATCH:24), xwa
	ld	xwa, (xiz + 8)
	ld	(LCD_BACKLIGHT:24), xwa
	ld	xwa, (xiz)
	push	xwa
	call	Display_Print
	inc	4, xsp
	ret

; Each preset: its name; wave, attack, decay and release; the colour of the backlight.
Preset_Table:
	.long 0x00fffa46
	.byte 0x00, 0x02, 0x58, 0x1c
	.long Preset_Select

	.byte 0x4c, 0xfa, 0xff, 0x00
	.byte 0x03, 0x01, 0x00, 0x04
	.long 0x00ff8020

	.long Preset_StringsText
	.byte 0x05, 0x30, 0x10, 0x4a
	.long 0x002060ff

	.long Preset_HarpsichordText
	.byte 0x07, 0x01, 0x6c, 0x0c
	.long 0x0040ff40

Preset_PianoText:
	aligned_string "Piano"
Preset_OrganText:
	aligned_string "Organ"
Preset_StringsText:
	aligned_string "Strings"
Preset_HarpsichordText:
	aligned_string "Harpsichord"
