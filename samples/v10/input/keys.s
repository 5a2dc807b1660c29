; Reads the key matrix, and plays or ends a note for each key that has moved.
Keys_Scan:
	ldw	iz, 0
Keys_Scan_NextRow:
	ld	wa, iz
	ld	(KEY_ROW_SELECT:8), a
	ld	xix, Keys_Down
	ld	d, (KEY_COLUMNS:8)
	ld	e, (xix + iz)
	ld	(xix + iz), d
	xor	e, d
	jr	z, Keys_Scan_RowDone
	calr	Keys_PlayRow
Keys_Scan_RowDone:
	inc	1, iz
	cp	iz, KEY_ROWS
	jr	c, Keys_Scan_NextRow
	ret

; iz = row, d = its keys that are down, e = its keys that have moved
Keys_PlayRow:
	ld	a, (Panel_Octave:16)
	mul	a, 12
	ld	bc, iz
	sll	bc, 3
	add	a, c
	add	a, 36	; the lowest key is C2
Keys_PlayRow_NextKey:
	bit	0, e
	jr	z, 18
	ld	w, 100:opc	; the keys do not sense velocity
	bit	0, d
	call	nz, (Voice_NoteOn:24)
	bit	0, d
	call	z, (Voice_NoteOff:24)
	inc	1, a
	srl	d, 1
	srl	e, 1
	jr	nz, Keys_PlayRow_NextKey
	ret
