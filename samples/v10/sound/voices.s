; Finds the voice that plays note l, or with l = 0 a free one. Gives its number in c, and z if found.
Voice_Find:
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
	calr	Voice_Find
	ret	nz
	ld	(xix + c), a
	ld	(TONE_VOICE:24), c
	calr	Voice_SetPitch
	ld	(TONE_LEVEL:24), w
	ret

; a = note
Voice_NoteOff:
	ld	l, a
	calr	Voice_Find
	ret	nz
Voice_Release:
	xor	b, b
	ld	(xix + c), b
	ld	(TONE_VOICE:24), c
	ld	(TONE_LEVEL:24), b
	ret

Voice_SilenceAll:
	ld	xix, Voice_Notes
	ld	c, VOICES - 1
Voice_SilenceAll_Loop:
	calr	Voice_Release
	sub	c, 1
	jr	nc, Voice_SilenceAll_Loop
	ret

; The tone generator takes the octave in the top four bits, above the pitch within it.
Voice_SetPitch:
	ld	l, a
	extz	hl
	div	l, 12
	ld	b, l
	sll	b, 4
	add	h, h
	ld	xiy, Voice_Pitches
	ld	hl, (xiy + h)
	or	h, b
	ld	(TONE_PITCH:24), hl
	ret

; Twelve equal steps, from C to B.
Voice_Pitches:
	.short 2048, 2170, 2299, 2435, 2580, 2734
	.short 2896, 3069, 3251, 3444, 3649, 3866
