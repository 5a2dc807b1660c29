; Finds the voice that plays note l, or with l = 0 a free one. Gives its number in c, and z if found.
Sub_FFF949:
	ld	xix, Voice_Notes
	ld	c, VOICES - 1
Voice_Find_Loop:
	ld	b, (xix + c)
	cp	b, l
	ret	z
	sub	c, 1
	jr	nc, Voice_Find_Loop
	ret

; a = note, w = velocity. The note is dropped if all voices are busy.
Voice_NoteOn:
	xor	l, l
	calr	Sub_FFF949
	ret	nz
	ld	(xix + c), a
	ld	(TONE_VOICE:24), c
	calr	Voice_SetPitch
	ld	(TONE_LEVEL:24), w
	ret

; a = note
Voice_NoteOff:
	ld	l, a
	calr	Sub_FFF949
	ret	nz
Voice_NoteOff_Join:
	xor	b, b
	ld	(xix + c), b
	ld	(TONE_VOICE:24), c
	ld	(TONE_LEVEL:24), b
	ret

Voice_SilenceAll:
	ld	xix, Voice_Notes
	ld	c, VOICES - 1
Voice_SilenceAll_Loop:
	calr	Voice_NoteOff_Join
	sub	c, 1
	jr	nc, Voice_SilenceAll_Loop
	ret

Voice_SetPitch:
	.byte 0xc9, 0x8f, 0xdb, 0x12, 0xcf, 0x0a, 0x0c, 0xcf
	.byte 0x8a, 0xca, 0xee, 0x04, 0xce, 0x86, 0x45, 0xc4
	.byte 0xf9, 0xff, 0x00, 0xd3, 0x03, 0xf4, 0xed, 0x23
	.byte 0xca, 0xe6, 0xf2, 0x02, 0x00, 0x10, 0x53, 0x0e

; Twelve equal steps, from C to B.
	.short 2048, 2170, 2299, 2435, 2580, 2734
	.short 2896, 3069, 3251, 3444, 3649, 3866
