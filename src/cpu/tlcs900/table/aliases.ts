/** Older names for instructions, with ordinary operands. The notation is in ../row.ts. */
export const aliases = `
cps† r, n3                                  | bwl | c8+z+r : d8+n3
lds<8,,32>† r, n3                           | bwl | c8+z+r : a8+n3
ldb† R, imm                                 | b   | 20+R imm
ld<,w>io† io, imm                           | bw  | 08+w io imm
push_sr†                                    |     | 02
pop_sr†                                     |     | 03
{add,adc,sub,sbc,and,xor,or}mi8 mem, imm    | b   | src : 38+k imm
{adc,sub,sbc,and,xor,or}mi16 mem, imm       | w   | src : 38+k imm
{addiw_da,addmi16†} mem, imm                | w   | src : 38 imm
{inc,dec}m<8,> step, mem                    | bw  | src : 60+8k+step
pushm mem                                   | w   | src : 04
{bit,set,res,chg,tset,ldcf,stcf}m bit3, mem | b   | dst : 80+8k+bit3
ld<mi16,mw2> mem, from16                    | bw  | dst : 14+w from16
{mul,muls,div,divs}† xrr, X                 | w   | c8+z+X : 40+8k+xrr
mul† R, q                                   | w   | d7 q : 40+R
{mul,muls,div,divs}† R, mem-                | b   | src : 40+8k+R
{mul,muls,div,divs}8rr† R, r                | b   | c8+z+r : 40+8k+R
djnz† X, rel8                               | w   | c8+z+X : 1c rel8
{rlc,rrc}_i_<8,16,32>† r, n8                | bwl | c8+z+r : e8+k n8
{ld<b,w>_sri0,ld_sri<b,w>†} R, (xrr+d16)    | bw  | src : 20+R
ld_sril R, (xrr+d16)                        | l   | src : 20+R

; Direct addresses, whose width is in the name.
{ldb_d8,ldda8†} R, addr16                   | b   | c1+z addr16 : 20+R
{ldw_d16,ldda16†} R, addr16                 | w   | c1+z addr16 : 20+R
ldda32 R, addr16                            | l   | c1+z addr16 : 20+R
{ld<b,w,l>_da,ld<8,16,32>_24†} R, addr24    | bwl | c2+z addr24 : 20+R
{stb_d8,stda8†} addr16, R                   | b   | f1 addr16 : 40+z+R
stda<16,32> addr16, R                       | wl  | f1 addr16 : 40+z+R
{st<b,w,l>_da,st<8,16,32>_24†} addr24, R    | bwl | f2 addr24 : 40+z+R
stdi<8,16> addr16, imm                      | bw  | f1 addr16 : 00+w imm
{sti<b,w>_da,sti<8,16>_24†} addr24, imm     | bw  | f2 addr24 : 00+w imm
{lda_d16,ldada†} xrr, addr16                |     | f1 addr16 : 30+xrr
lda_24 xrr, addr24                          |     | f2 addr24 : 30+xrr

{add,sub,and,xor,or,cp}da8 R, addr16        | b   | c1+z addr16 : 80+10k+R
{add,sub,and,or,cp}da16† R, addr16          | w   | c1+z addr16 : 80+10k+R
{add,sub,cp}da32 R, addr16                  | l   | c1+z addr16 : 80+10k+R
{add,sub,and,xor,or,cp}da<8,16>_24 R, addr24| bw  | c2+z addr24 : 80+10k+R
addcda8_24 R, addr24                        | b   | c2+z addr24 : 90+R
sbcda8_24 R, addr24                         | b   | c2+z addr24 : b0+R
{add,and,or,cp}da32_24 R, addr24            | l   | c2+z addr24 : 80+10k+R
sub32_24 R, addr24                          | l   | c2+z addr24 : a0+R

{add,sub,and,xor,cp}dm<8,16†> addr16, R     | bw  | c1+z addr16 : 88+10k+R
orddm<8,16†> addr16, R                      | bw  | c1+z addr16 : e8+R
{add,sub,cp}dm32 addr16, R                  | l   | c1+z addr16 : 88+10k+R
{add,sub,and,xor,or,cp}dm<8,16>_24 addr24, R| bw  | c2+z addr24 : 88+10k+R
{sub,and,or,cp}dm32_24 addr24, R            | l   | c2+z addr24 : 88+10k+R
{addl_da,addm32_24†} addr24, R              | l   | c2+z addr24 : 88+R

{add,sub,and,xor,or,cp}di8 addr16, imm      | b   | c1+z addr16 : 38+k imm
{add,sub,and,or,cp}di16 addr16, imm         | w   | c1+z addr16 : 38+k imm
{add,sub,sbc,and,xor,or}di8_24 addr24, imm  | b   | c2+z addr24 : 38+k imm
{add,sub,and,or}di16_24 addr24, imm         | w   | c2+z addr24 : 38+k imm
addci8_24 addr24, imm                       | b   | c2+z addr24 : 39 imm
{cpib_da,cpi8_24†} addr24, imm              | b   | c2+z addr24 : 3f imm
{cpw_da,cpdi16_24†} addr24, imm             | w   | c2+z addr24 : 3f imm

{inc,dec}di<8,16> step, addr16              | bw  | c1+z addr16 : 60+8k+step
{inc,dec}di<8,16>_24 step, addr24           | bw  | c2+z addr24 : 60+8k+step
{bit,set,res,ldcf,stcf}da bit3, addr16      | b   | f1 addr16 : 80+8k+bit3
{bit,set,res,ldcf,stcf,chg}da_24 bit3, addr24 | b | f2 addr24 : 80+8k+bit3
tsetda16 bit3, addr16                       | b   | f1 addr16 : a8+bit3
tsetda16_24 bit3, addr24                    | b   | f2 addr24 : a8+bit3
jp_24 cc, target24                          |     | f2 target24 : d0+cc
call_24 cc, target24                        |     | f2 target24 : e0+cc
pushdi_<b,w> addr16                         | bw  | c1+z addr16 : 04
pushdi_24 addr24                            | w   | c2+z addr24 : 04
ldmm<8,16> addr16, addr16'                  | bw  | c1+z addr16' : 19 addr16

; Misnamed: stcf, and a long store or no instruction
tsetda† bit3, addr16                        |     | f1 addr16 : a0+bit3        | input
tsetda_24† bit3, addr24                     |     | f2 addr24 : a0+bit3        | input
{inc,dec}dd{8,16}† step, addr16             |     | f1 addr16 : 60+8k+step     | input
{inc,dec}dd{8,16}_24† step, addr24          |     | f2 addr24 : 60+8k+step     | input
`;
