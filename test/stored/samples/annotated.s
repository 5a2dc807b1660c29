Start:
	call	0xe00000	; diffmin-ignore symbolic-branch, symbolic-long -- as in the manual
; diffmin-ignore
	call	0xe00000
; diffmin-ignore-start symbolic-*
	call	0xe00000
	jp	0xe00000
; diffmin-ignore-end
	call	0xe00000
	ret
	.long	0xe00000	; diffmin: pointer
	call	0xe00000	; diffmin: constant
