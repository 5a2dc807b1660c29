; A = key. Goes to its action by pushing the address, less one, and returning to it.
HandleKey:
        ldx     #$02
FindKey:
        cmp     Keys,x
        beq     Dispatch
        dex
        bpl     FindKey
        rts

Dispatch:
        txa
        asl     a
        tax
        lda     $C065,x
        pha
        lda     $C064,x
        pha
        rts

Faster:
        lda     $C164
        cmp     #$02    ; no frames at all would mean 256 of them
        bcc     Done
        dec     $C164
Done:
        rts

Slower:
        inc     $C164
        inc     BORDER
        rts

NextMessage:
        ldx     $C163
        inx
        txa
        and     #$03
        sta     $C163
        jmp     ShowMessage

Keys:
        .byte   $2B,$2D,$20     ; plus, minus, space
Actions:
        .word   Faster-1
        .word   $C04C
        .word   $C053
