; Moves the top row to the left, and brings in the next character.
Scroll:
        ldx     #$00
ShiftRow:
        lda     SCREEN+1,x
        sta     SCREEN,x
        inx
        cpx     #$27
        bne     ShiftRow

; The place in the message is kept in this instruction's own operand.
Fetch:
        lda     $FFFF
        beq     ShowMessage
        and     #$3F    ; from ASCII to the screen's code
        sta     SCREEN+39
        inc     $C078
        bne     Fetched
        inc     $C079
Fetched:
        rts

; Starts the chosen message from its beginning, under the title.
ShowMessage:
        ldx     $C163
        lda     MessagesLow,x
        sta     Fetch+1
        lda     MessagesHigh,x
        sta     Fetch+2
        lda     #$B6
        sta     Pointer
        lda     #$C0
        sta     Pointer+1
        ldy     #$05
CopyTitle:
        lda     (Pointer),y
        and     #$3F
        sta     SCREEN+40,y
        dey
        bpl     CopyTitle
        rts
