Start:
        lda     #$00
        sta     $C163
        jsr     ShowMessage
        lda     #$06
        sta     $C164

; Each round reads the keyboard, waits some frames, and scrolls by one character.
MainLoop:
        jsr     GETIN
        jsr     $C02B
        ldx     $C164
WaitFrame:
        lda     #$FB
WaitLine:
        cmp     RASTER
        bne     WaitLine
WaitNextLine:
        cmp     RASTER
        beq     WaitNextLine
        dex
        bne     WaitFrame
        jsr     Scroll
        jmp     MainLoop
