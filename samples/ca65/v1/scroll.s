; Moves the top row to the left, and brings in the next character.
Scroll:
        ldx     #$00
ShiftRow:
        lda     SCREEN+1,x
        sta     SCREEN,x
        inx
        cpx     #$27
        bne     ShiftRow

Fetch:
        lda     $FFFF
        beq     LC083
        and     #$3F    ; from ASCII to the screen's code
        sta     SCREEN+39
        inc     $C071
        bne     Fetched
        inc     $C072
Fetched:
        rts

; Starts the chosen message from its beginning, under the title.
LC083:
        ldx     $C150
        lda     $C0A7,x
        sta     $C071
        lda     $C0AB,x
        sta     $C072
        lda     #$AF
        sta     Pointer
        lda     #$C0
        sta     Pointer+1
        ldy     #$05
CopyTitle:
        lda     (Pointer),y
        and     #$3f
        sta     SCREEN+40,y
        dey
        bpl     CopyTitle
        rts
