/** Everything that the TLCS-900/H executes, in today's spelling. The notation is in ../row.ts. */
export const instructions = `
; No prefix
nop                                         |     | 00                     | unusual
normal                                      |     | 01                     | unusual
push sr                                     |     | 02
pop sr                                      |     | 03
max                                         |     | 04                     | unusual
halt                                        |     | 05                     | unusual
di                                          |     | 06 07                  | current
di                                          |     | 06 00                  | legacy input
ei level                                    |     | 06 level
reti                                        |     | 07                     | jump
ld<,w> (n:8), imm:io                        | bw  | 08+w (n:8) imm:io
push<,w> (imm)                              | bw  | 09+w (imm)            | legacy input
push<,w> imm                                | bw  | 09+w imm
incf                                        |     | 0c                     | unusual
decf                                        |     | 0d                     | unusual
ret                                         |     | 0e                     | jump
retd n16                                    |     | 0f n16                 | jump
rcf                                         |     | 10
scf                                         |     | 11
ccf                                         |     | 12
zcf                                         |     | 13
push_a                                      |     | 14
pop_a                                       |     | 15
ex_ff                                       |     | 16                     | unusual
ldf n8                                      |     | 17 n8                  | unusual
push_f                                      |     | 18
pop_f                                       |     | 19
jp16 to16                                   |     | 1a to16                | jump
jp to24                                     |     | 1b to24                | jump
call16 to16                                 |     | 1c to16                | call
call to24                                   |     | 1d to24                | call
calr rel16                                  |     | 1e rel16               | call
ld R, imm:opc                               | b   | 20+R imm:opc
pushw R                                     | w   | 28+R
ldw R, imm                                  | w   | 30+R imm
push R                                      | l   | 38+R
ld R, imm                                   | l   | 40+R imm
popw R                                      | w   | 48+R
pop R                                       | l   | 58+R
jr rel8                                     |     | 68 rel8                | jump relaxes
jr cc, rel8                                 |     | 60+cc rel8             | jump relaxes
jrl rel16                                   |     | 78 rel16               | jump
jrl cc, rel16                               |     | 70+cc rel16            | jump
jp cc, rel16                                |     | 70+cc rel16            | input
jp cc, (rel16)                              |     | 70+cc (rel16)          | legacy input
ldx                                         |     | f7                     | unusual
swi n3                                      |     | f8+n3                  | unusual

; Register prefix
ld r, imm                                   | bw  | c8+z+r : 03 imm
ld r, imm                                   | l   | c8+z+r : 03 imm        | unnamed
push r                                      | bw  | c8+z+r : 04
push r                                      | l   | c8+z+r : 04            | unnamed
pop r                                       | bw  | c8+z+r : 05
pop r                                       | l   | c8+z+r : 05            | unnamed
cpl r                                       | bw  | c8+z+r : 06
neg r                                       | bw  | c8+z+r : 07
{mul,muls,div,divs} r, imm                  | bw  | c8+z+r : 08+k imm
{mul,muls,div,divs} r, (imm)                | bw  | c8+z+r : 08+k (imm)    | legacy input
link r, n16                                 | l   | c8+z+r : 0c n16
{unlk,unlk32} r                             | l   | c8+z+r : 0d
bs1f a, r                                   | w   | c8+z+r : 0e            | unnamed
bs1b16 r                                    | w   | c8+z+r : 0f
bs1b8 r                                     | b   | c8+z+r : 0f            | input
daa r                                       | b   | c8+z+r : 10            | unnamed
extz r                                      | wl  | c8+z+r : 12
extz r                                      | b   | c8+z+r : 12            | input
exts r                                      | wl  | c8+z+r : 13
exts r                                      | b   | c8+z+r : 13            | input
paa r                                       | wl  | c8+z+r : 14            | unnamed unusual
mirr r                                      | w   | c8+z+r : 16            | unnamed unusual
mula r                                      | w   | c8+z+r : 19            | unnamed unusual
{djnz,djnz16} r, rel8                       | w   | c8+z+r : 1c rel8       | branch
djnz8 r, rel8                               | b   | c8+z+r : 1c rel8       | branch
{andcf,orcf,xorcf} bit, r                   | bw  | c8+z+r : 20+k bit      | unnamed
{ldcf,stcf}<8,16>ri bit, r                  | bw  | c8+z+r : 20+k bit
{andcf,orcf,xorcf,stcf}_a_<8,16> r          | bw  | c8+z+r : 28+k
ldcf a, r                                   | bw  | c8+z+r : 2b            | unnamed
ldc_cr<8,16,32> r, n8                       | bwl | c8+z+r : 2e n8
ldc_<8,16,32>_cr r, n8                      | bwl | c8+z+r : 2f n8
res bit, r                                  | bw  | c8+z+r : 30 bit
set bit, r                                  | bw  | c8+z+r : 31 bit
chg bit, r                                  | b   | c8+z+r : 32 bit        | unnamed
chg bit, r                                  | w   | c8+z+r : 32 bit
bit bit, r                                  | bw  | c8+z+r : 33 bit
tset bit, r                                 | bw  | c8+z+r : 34 bit        | unnamed
minc1_16 r, n16                             | w   | c8+z+r : 38 n16
minc2 r, n16                                | w   | c8+z+r : 39 n16        | unnamed
minc4_16 r, n16                             | w   | c8+z+r : 3a n16
mdec1 r, n16                                | w   | c8+z+r : 3c n16        | unnamed
mdec2 r, n16                                | w   | c8+z+r : 3d n16        | unnamed
mdec4 r, n16                                | w   | c8+z+r : 3e n16        | unnamed
{mul,muls,div,divs} RR, r                   | bw  | c8+z+r : 40+8k+RR
{inc,dec} step, r                           | bwl | c8+z+r : 60+8k+step
{scc,scc<8,16>} cc, r                       | bw  | c8+z+r : 70+cc
scc cc, r                                   | l   |                        | input
{add,adc,sub,sbc,and,xor,or,cp} R, r        | bwl | c8+z+r : 80+10k+R
ld R, r                                     | bwl | c8+z+r : 88+R
ld r, R                                     | bwl | c8+z+r : 98+R          | unnamed
ld r, n:i3                                  | bwl | c8+z+r : a8+n:i3
ex<8,16> R, r                               | bw  | c8+z+r : b8+R
{add,adc,sub,sbc,and,xor,or,cp} r, imm      | bwl | c8+z+r : c8+k imm
cp r, n:i3                                  | bwl | c8+z+r : d8+n:i3
{rlc,rrc,rl,rr,sla,sra,sll,srl} r, count    | bwl | c8+z+r : e8+k count
{rlc,rrc,rl,rr} r                           | bwl | c8+z+r : e8+k 01       | input
{rlc,rrc,rl,rr} a, r                        | bwl | c8+z+r : f8+k          | unnamed
{sla,sra,sll,srl}a r                        | bwl | c8+z+r : f8+k

; The upper words of the long registers
ldw q, imm                                  | w   | d7 q : 03 imm
push q                                      | w   | d7 q : 04
pop q                                       | w   | d7 q : 05
cpl q                                       | w   | d7 q : 06
neg q                                       | w   | d7 q : 07
bs1b q                                      | w   | d7 q : 0f
{ldcf,stcf} bit, q                          | w   | d7 q : 20+k bit
res bit, q                                  | w   | d7 q : 30 bit
set bit, q                                  | w   | d7 q : 31 bit
bit bit, q                                  | w   | d7 q : 33 bit
mul RR, q                                   | w   | d7 q : 40+RR
{inc,dec} step, q                           | w   | d7 q : 60+8k+step
{add,adc,sub,sbc,and,xor,or,cp} R, q        | w   | d7 q : 80+10k+R
ld R, q                                     | w   | d7 q : 88+R
ld q, R                                     | w   | d7 q : 98+R
ld q, n3                                    | w   | d7 q : a8+n3
cpw q, imm                                  | w   | d7 q : cf imm
cp q, n3                                    | w   | d7 q : d8+n3

; Source prefix
push<,w> mem                                | bw  | src : 04
rld a, mem                                  | b   | src : 06               | unnamed unusual
rrd a, mem                                  | b   | src : 07               | unnamed unusual
ld<,w> (nn), mem                            | bw  | src : 19 (nn)
ld R, mem+                                  | bwl | src : 20+R
ld_s mem, R                                 | bwl | src : 28+R             | input
ex mem, R                                   | bw  | src : 30+R
{add,adc,sub,sbc,and,xor,or,cp}<,w> mem, imm| bw  | src : 38+k imm
{mul,muls,div,divs} wa_hl, mem-             | w   | src : 40+8k+wa_hl      | legacy input
{mul,muls,div,divs} RR, mem-                | bw  | src : 40+8k+RR
{inc,dec}<,w> step, mem                     | bw  | src : 60+8k+step
{rlc,rrc,rl,rr,sla,sra,sll,srl}<,w> mem-    | bw  | src : 78+k
{add,adc,sub,sbc,and,xor,or,cp} R, mem      | bwl | src : 80+10k+R
{add,adc,sub,sbc,and,xor,or,cp} mem, R      | bwl | src : 88+10k+R

; Block instructions: the name fixes the prefix
{ldi,ldir,ldd,lddr,cpi,cpir,cpd,cpdr}       | b   | 80 : 10+k
{ldir,lddr,cpir}83                          | b   | 83 : 10+k
{ldi,ldir,lddr}85                           | b   | 85 : 10+k
{ldi,ldir}w                                 | w   | 95 : 10+k
ldirw93                                     | w   | 93 : 11
{ldi,ldir,ldd,lddr,cpi,cpir,cpd,cpdr} xrr   | bw  | 80+z+xrr : 10+k        | unnamed

; Destination prefix
ld<,w> mem, imm                             | bw  | dst : 00+w imm
pop<,w> mem-                                | bw  | dst : 04+w
ld<,w> mem, (nn)                            | bw  | dst : 14+w (nn)
lda rr, mem-                                |     | dst : 20+rr
{andcf,orcf,xorcf,ldcf,stcf} a, mem-        | b   | dst : 28+k
lda xrr, mem+                               |     | dst : 30+xrr
ld mem+, R                                  | bwl | dst : 40+z+R
{andcf,orcf,xorcf} bit3, mem                | b   | dst : 80+8k+bit3       | unnamed
{ldcf,stcf,tset,res,set,chg,bit} bit3, mem  | b   | dst : 80+8k+bit3
jp (xrr)                                    |     | b0+(xrr) : d8          | jump
jp cc, target                               |     | dst : d0+cc            | jump
call (xrr)                                  |     | b0+(xrr) : e8          | call
call cc, target                             |     | dst : e0+cc            | call
ret cc                                      |     | b0 : f0+cc             | jump
ret cc, xrr                                 |     | b0+xrr : f0+cc         | jump unnamed unusual
`;
