Start:
        lda     #$00
        sta     $C150
        jsr     LC083
        lda     #$08
        sta     $C151

; Each round reads the keyboard, waits some frames, and scrolls by one character.
MainLoop:
        jsr     GETIN
        jsr     $C02B
        ldx     $C151
LC016:
        lda     #$FB
LC018:
        cmp     RASTER
        bne     LC018
WaitNextLine:
        cmp     RASTER
        beq     WaitNextLine
        dex
        bne     LC016
        jsr     $C063
        jmp     MainLoop
