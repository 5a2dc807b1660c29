; A = key. Goes to its action by pushing the address, less one, and returning to it.
HandleKey:
        ldx     #$02
FindKey:
        cmp     $C05A,x
        beq     Dispatch
        dex
        bpl     FindKey
        rts

Dispatch:
        txa
        asl     a
        tax
        lda     $C05E,x
        pha
        lda     $C05D,x
        pha
        rts

Faster:
        dec     $C151
Done:
        rts

Slower:
        inc     $C151
        inc     BORDER
        rts

        ldx     $C150
        inx
        txa
        and     #$03
        sta     $C150
        jmp     LC083

Keys:
        .byte   $2B,$2D,$20     ; plus, minus, space
Actions:
        .word   $C041
        .word   $C045
        .word   $C04C
